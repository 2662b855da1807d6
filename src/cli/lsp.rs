//! `trickc lsp`.

use super::{Format, Status};
use crate::lsp::{Farewell, serve};

/// Serve an editor: the language server, on standard input and output
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  trickc lsp\n\nYour editor starts this itself; editors/README.md has the lines to set one up."
)]
pub struct Arguments {
    /// Accepted because many editors pass it; there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
    /// Accepted as the protocol advises; the server ends anyway when its editor closes the pipe
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

pub fn run(_: Arguments) -> Status {
    match serve() {
        Ok(ending) => Status::done_if(ending == Farewell::Orderly),
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Status::Failed,
        Err(error) => Format::TEXT.refuse(&format!("the language server stopped: {error}"), None),
    }
}
