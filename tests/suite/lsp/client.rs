//! Stands in for an editor.

use crate::support::Folder;
use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

pub struct Client {
    pub folder: Folder,
    pub input: ChildStdin,
    server: Child,
    messages: Receiver<Message>,
    notifications: Vec<Notification>,
    /// Numbers both requests and versions.
    count: i32,
}

impl Client {
    /// `files` are on disk.
    pub fn start(files: &[(&str, &str)], arguments: &[&str]) -> Client {
        let folder = Folder::with(files);
        let mut command = folder.m2c(["lsp"]).args(arguments).into_command();
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut output) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).unwrap())
                .try_for_each(|message| sender.send(message).ok())
        });
        let mut client =
            Client { folder, input, server, messages, notifications: Vec::new(), count: 0 };
        client.request("initialize", json!({"capabilities": {}})).unwrap();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.join(name).display()).replace(' ', "%20")
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.input).unwrap();
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.count += 1;
        Message::from(Request::new(self.count.into(), method.into(), params))
            .write(&mut self.input)
            .unwrap();
        loop {
            if let Some(Message::Response(response)) = self.receive() {
                assert_eq!(response.id, self.count.into());
                return response.response_result;
            }
        }
    }

    /// Keeps a notification for later.
    fn receive(&mut self) -> Option<Message> {
        match self.messages.recv_timeout(Duration::from_secs(120)).expect("the server is silent") {
            Message::Notification(notification) => self.notifications.push(notification),
            other => return Some(other),
        }
        None
    }

    /// Opens a document, and gives its diagnostics.
    pub fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.count += 1;
        let document =
            json!({"uri": self.uri(name), "languageId": "", "version": self.count, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.diagnostics(name, json!(self.count))
    }

    /// The next that are published for this version of a document.
    pub fn diagnostics(&mut self, name: &str, version: Value) -> Vec<Value> {
        let uri = self.uri(name);
        loop {
            let found = self.notifications.iter().position(|Notification { params, .. }| {
                params["uri"] == uri && params["version"] == version
            });
            match found {
                Some(index) => {
                    return self.notifications.remove(index).params["diagnostics"]
                        .as_array()
                        .unwrap()
                        .clone();
                }
                None => assert!(self.receive().is_none()),
            }
        }
    }

    pub fn ask(&mut self, feature: &str, name: &str, [line, character]: [usize; 2]) -> Value {
        let position = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": self.uri(name)}, "position": position});
        self.request(&format!("textDocument/{feature}"), params).unwrap()
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
