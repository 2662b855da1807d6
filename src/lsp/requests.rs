//! Hands each request about a document to the feature that answers it.

use gen_lsp_types::{
    CodeActionParams, DocumentOnTypeFormattingParams, InlayHintParams, ReferenceParams, RenameParams,
    TextDocumentIdentifier, TextDocumentPositionParams, Uri,
};
use indexmap::IndexMap;
use lsp_server::ErrorCode;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::capabilities::Client;
use super::document::Document;
use super::{completion, diagnostics, formatting, hover, navigation, outline, rename, verdicts};

pub struct Refusal {
    pub code: ErrorCode,
    pub message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Refusal {
        Refusal { code, message: message.into() }
    }
}

pub fn answer(
    method: &str,
    parameters: Value,
    documents: &IndexMap<Uri, Document>,
    client: &Client,
) -> Result<Value, Refusal> {
    let document = || {
        let TextDocumentIdentifier { uri } = read(&parameters["textDocument"])?;
        documents.get(&uri).ok_or_else(|| Refusal::new(ErrorCode::InvalidParams, format!("{uri} is not open")))
    };
    let offset = || Ok(document()?.offset(read::<TextDocumentPositionParams>(&parameters)?.position));
    let failed = |reason| Refusal::new(ErrorCode::RequestFailed, reason);
    match method.strip_prefix("textDocument/").unwrap_or_default() {
        "codeAction" => match (client.takes_action_literals, read::<CodeActionParams>(&parameters)?.range) {
            (true, range) => write(diagnostics::fixes(document()?, range, client)),
            (false, range) => write(diagnostics::fixes_as_commands(document()?, range, client)),
        },
        "completion" => write(completion::complete(document()?, offset()?, client)),
        "definition" => write(navigation::definition(document()?, offset()?)),
        "documentHighlight" => write(navigation::highlights(document()?, offset()?)),
        "documentSymbol" if client.nests_symbols => write(outline::nested(document()?)),
        "documentSymbol" => write(outline::flat(document()?)),
        "formatting" => write(formatting::whole(document()?)),
        "hover" => write(hover::hover(document()?, offset()?, client.hover_markup)),
        "inlayHint" if !client.shows_hints => Ok(Value::Null),
        "inlayHint" => write(verdicts::hints(document()?, read::<InlayHintParams>(&parameters)?.range)),
        "onTypeFormatting" => {
            write(formatting::new_line(document()?, read::<DocumentOnTypeFormattingParams>(&parameters)?.position))
        }
        "prepareRename" => write(rename::prepare(document()?, offset()?).map_err(failed)?),
        "references" => {
            let with_declaration = read::<ReferenceParams>(&parameters)?.context.include_declaration;
            write(navigation::references(document()?, offset()?, with_declaration))
        }
        "rename" => {
            let name = read::<RenameParams>(&parameters)?.new_name;
            write(rename::rename(document()?, offset()?, &name).map_err(failed)?)
        }
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    }
}

fn read<Parameters: DeserializeOwned>(parameters: &Value) -> Result<Parameters, Refusal> {
    Parameters::deserialize(parameters).map_err(|error| Refusal::new(ErrorCode::InvalidParams, error.to_string()))
}

fn write(result: impl Serialize) -> Result<Value, Refusal> {
    serde_json::to_value(result).map_err(|error| Refusal::new(ErrorCode::InternalError, error.to_string()))
}
