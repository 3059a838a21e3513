//! The language server. This thread answers requests from the syntax alone, so that they never
//! wait for a compilation; another one checks the documents as they change.

mod checker;
mod features;
mod outline;
mod protocol;
mod scope;
mod workspace;

use crate::options::Options;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use protocol::send;
use serde_json::{Value, json};
use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use workspace::Workspace;

/// Serves on standard input and output. `search` names more files and folders in which to look
/// for the definitions that a document lacks.
pub fn serve(options: &Options, search: &[PathBuf]) -> Result<(), String> {
    let mut server = Server {
        phase: Phase::Starting,
        workspace: Workspace::new(search),
        checker: checker::start(options.clone()),
    };
    loop {
        match Message::read(&mut std::io::stdin().lock()) {
            Ok(Some(Message::Request(request))) => send(server.answer(request)),
            Ok(Some(Message::Notification(note))) if note.method == "exit" => {
                let in_order = (server.phase == Phase::ShutDown).then_some(());
                return in_order.ok_or("the editor sent `exit` without `shutdown`".into());
            }
            Ok(Some(Message::Notification(note))) => server.take(&note),
            Ok(Some(Message::Response(_))) => {}
            Ok(None) => return Ok(()),
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                let message = format!("m2c passed over a message that it cannot read: {error}");
                let params = json!({"type": 1, "message": message});
                send(Notification::new("window/logMessage".into(), params));
            }
            Err(error) => return Err(format!("cannot read from the editor: {error}")),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    phase: Phase,
    workspace: Workspace,
    checker: Sender<Workspace>,
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let result = match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Running;
                Ok(capabilities())
            }
            (Phase::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "comes before `initialize`"))
            }
            (Phase::ShutDown, _) => Err((ErrorCode::InvalidRequest, "comes after `shutdown`")),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => match features::named(&method) {
                Some(feature) => Ok(features::answer(feature, &self.workspace, &params)),
                None => Err((ErrorCode::MethodNotFound, "is not served")),
            },
        };
        match result {
            Ok(result) => Response::new_ok(id, result),
            Err((code, why)) => Response::new_err(id, code as i32, format!("`{method}` {why}")),
        }
    }

    fn take(&mut self, Notification { method, params }: &Notification) {
        let document = &params["textDocument"];
        let uri = document["uri"].as_str().filter(|_| self.phase == Phase::Running);
        let Some(uri) = uri else { return };
        match method.as_str() {
            "textDocument/didOpen" => self.workspace.update(uri, document, &document["text"]),
            "textDocument/didChange" => {
                for change in params["contentChanges"].as_array().into_iter().flatten() {
                    self.workspace.update(uri, document, &change["text"]);
                }
            }
            "textDocument/didClose" => self.workspace.close(uri),
            // What is on disk may have changed.
            "textDocument/didSave" => {}
            _ => return,
        }
        // The checker ends only with the process.
        let _ = self.checker.send(self.workspace.clone());
    }
}

fn capabilities() -> Value {
    json!({
        "capabilities": {
            "textDocumentSync": {"openClose": true, "change": protocol::WHOLE_TEXT, "save": true},
            "definitionProvider": true,
            "hoverProvider": true,
            "completionProvider": {},
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
        },
        "serverInfo": {"name": "m2c", "version": env!("CARGO_PKG_VERSION")},
    })
}
