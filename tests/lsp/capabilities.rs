//! A client gets only what it says it can take, and a trick's text stays text.

use serde_json::{Value, json};

use crate::client::{Client, everything, items};

fn opened(capabilities: Value, timeout: u64, text: &str) -> Client {
    let mut client = Client::start(capabilities, timeout);
    client.open(text);
    client
}

#[test]
fn a_client_that_announces_nothing_gets_plain_text_and_the_first_kinds() {
    let hover = opened(json!({}), 0, "deck a b\nc‸ut 1").ask("hover", json!({}));
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with("cut N"), "{hover}");
    let offered = items(&opened(json!({}), 0, "param n = 1\ndeck a b\ncut ‸").ask("completion", json!({})));
    assert!(offered.iter().any(|item| item["label"] == "n"));
    assert!(offered.iter().all(|item| item["kind"].as_u64().unwrap() <= 18));
    assert!(offered.iter().any(|item| item["documentation"]["kind"] == "plaintext"));
    assert!(offered.iter().all(|item| item["documentation"]["kind"] != "markdown"));
}

#[test]
fn hints_that_cannot_be_refreshed_do_not_repeat_the_verdicts() {
    let mut client = opened(json!({ "textDocument": { "inlayHint": {} } }), 60, "deck a\nformulas\nAG true\nend");
    while client.diagnostics().is_empty() {}
    assert_eq!(client.ask("inlayHint", json!({ "range": everything() })), Value::Null);
}

#[test]
fn without_literals_a_fix_is_a_command() {
    let mut client = opened(json!({ "workspace": { "applyEdit": true } }), 0, "deck a b\ncutt 1");
    let command = &client.ask("codeAction", json!({ "range": everything(), "context": { "diagnostics": [] } }))[0];
    assert_eq!((&command["command"], command.get("edit")), (&json!("trickc.applyFix"), None));
    client.request("workspace/executeCommand", command.clone());
    let sent = client.passed_over.iter().find(|message| message["method"] == "workspace/applyEdit").unwrap();
    let edits = sent["params"]["edit"]["changes"].as_object().unwrap().values().next().unwrap();
    assert_eq!(client.edited(edits), "deck a b\ncut 1");
}

#[test]
fn backticks_in_a_trick_cannot_end_the_code_that_holds_them() {
    let hover = |text| Client::with(text).ask("hover", json!({}))["contents"]["value"].as_str().unwrap().to_owned();
    assert!(hover("deck a\nlet w = \"` [x](y) ``\"\nc‸ut 1").contains("``` w = ` [x](y) `` ```"));
    assert!(hover("deck a\n# ```\nlet w‸w = 1").starts_with("````trick\n"));
}
