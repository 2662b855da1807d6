//! A small editor with one document.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Test;

pub const URI: &str = "file:///tricks/%E6%9D%AF.trick";
/// Marks the cursor in the text given to `open` and `change`.
const CURSOR: char = '‸';
/// Only keeps a broken server from hanging the tests.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    _folder: Test,
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    last_id: u64,
    pub version: u64,
    pub text: String,
    pub cursor: Value,
    /// The messages that came while a request waited for its response.
    pub passed_over: Vec<Value>,
}

impl Client {
    /// A server that has been told nothing yet.
    pub fn spawn() -> Client {
        let folder = Test::new().args(["lsp", "--clientProcessId=1"]);
        let mut server = folder.command().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = channel();
        thread::spawn(move || std::iter::from_fn(|| read(&mut stdout)).all(|message| sender.send(message).is_ok()));
        let (input, text, cursor) = (server.stdin.take(), String::new(), Value::Null);
        Client { _folder: folder, server, input, output, last_id: 0, version: 0, text, cursor, passed_over: Vec::new() }
    }

    pub fn start(capabilities: Value, timeout: u64) -> Client {
        let mut client = Client::spawn();
        let options = json!({ "timeout": timeout });
        client.request("initialize", json!({ "capabilities": capabilities, "initializationOptions": options }));
        client.notify("initialized", json!({}));
        client
    }

    /// A server with this text open, which verifies nothing.
    pub fn with(text: &str) -> Client {
        let formats = json!(["markdown", "plaintext"]);
        let document = json!({
            "hover": { "contentFormat": formats },
            "completion": { "completionItem": { "documentationFormat": formats }, "completionItemKind": { "valueSet": [21] } },
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
            "publishDiagnostics": { "relatedInformation": true },
        });
        let mut client = Client::start(json!({ "textDocument": document }), 0);
        client.open(text);
        client
    }

    pub fn open(&mut self, text: &str) {
        self.set_text(text);
        let document = json!({ "uri": URI, "languageId": "trick", "version": self.version, "text": self.text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, text: &str) {
        self.set_text(text);
        let (document, changes) = (json!({ "uri": URI, "version": self.version }), json!([{ "text": self.text }]));
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn save(&mut self) {
        self.notify("textDocument/didSave", json!({ "textDocument": { "uri": URI } }));
    }

    fn set_text(&mut self, text: &str) {
        let before = text.split(CURSOR).next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.cursor = json!({ "line": before.matches('\n').count(), "character": character });
        self.text = text.replace(CURSOR, "");
        self.version += 1;
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send_body(json!({ "jsonrpc": "2.0", "method": method, "params": parameters }).to_string().as_bytes());
    }

    pub fn receive(&mut self) -> Value {
        self.output.recv_timeout(PATIENCE).expect("a message from the server")
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.last_id += 1;
        let request = json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": parameters });
        self.send_body(request.to_string().as_bytes());
        loop {
            let message = self.receive();
            if message["id"] == self.last_id && message.get("method").is_none() {
                return message;
            }
            self.passed_over.push(message);
        }
    }

    /// The whole response to a request about the cursor's place, with any further parameters.
    pub fn try_to_ask(&mut self, feature: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({ "uri": URI });
        parameters["position"] = self.cursor.clone();
        self.request(&format!("textDocument/{feature}"), parameters)
    }

    #[track_caller]
    pub fn ask(&mut self, feature: &str, parameters: Value) -> Value {
        let response = self.try_to_ask(feature, parameters);
        response.get("result").unwrap_or_else(|| panic!("{feature} on {:?} gave {response}", self.text)).clone()
    }

    /// The next diagnostics that are published for the present text.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        loop {
            let message = self.receive();
            if message["method"] == "textDocument/publishDiagnostics" && message["params"]["version"] == self.version {
                return items(&message["params"]["diagnostics"]);
            }
        }
    }

    /// The text under a range.
    pub fn excerpt(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// The text as these edits would leave it.
    pub fn edited(&self, edits: &Value) -> String {
        let mut edits = items(edits);
        edits.sort_by_key(|edit| self.offset(&edit["range"]["start"]));
        let mut text = self.text.clone();
        for edit in edits.iter().rev() {
            let range = self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    fn offset(&self, position: &Value) -> usize {
        let number = |field: &str| position[field].as_u64().unwrap() as usize;
        let start: usize = self.text.split_inclusive('\n').take(number("line")).map(str::len).sum();
        let units: Vec<u16> = self.text[start..].encode_utf16().take(number("character")).collect();
        start + String::from_utf16(&units).expect("a position between characters").len()
    }

    /// Closes the server's input, and gives its exit status.
    pub fn hang_up(&mut self) -> Option<i32> {
        self.input = None;
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}

#[track_caller]
pub fn items(array: &Value) -> Vec<Value> {
    array.as_array().unwrap_or_else(|| panic!("{array} is not an array")).clone()
}

pub fn everything() -> Value {
    json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 99_999, "character": 0 } })
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut headers = String::new();
    while !headers.ends_with("\r\n\r\n") {
        output.read_line(&mut headers).ok().filter(|&size| size > 0)?;
    }
    let length = headers.strip_prefix("Content-Length: ").expect("only messages on standard output").trim();
    Some(serde_json::from_reader(output.take(length.parse().unwrap())).unwrap())
}
