//! Speaks the language server protocol to the real binary.

#[path = "../support/mod.rs"]
mod support;

mod capabilities;
mod client;
mod completion;
mod diagnostics;
mod formatting;
mod hover;
mod navigation;
mod robustness;
mod verdicts;
