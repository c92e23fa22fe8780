//! A language client. It says that it has no settings, and leaves the server's other requests to
//! the tests.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::command::binary;

pub const URI: &str = "file:///a.while";
/// The first assignment is dead.
pub const PROGRAM: &str = "x := 1;\nx := a + b;\nprint x";
pub const VS_CODE: &str = include_str!("capabilities/vscode-1.139.1.json");
/// Only a server that hangs comes near this.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub server: Child,
    incoming: Receiver<Value>,
    /// What has arrived, and no test has taken yet.
    pub unread: Vec<Value>,
    /// The server's.
    pub capabilities: Value,
    /// Whether the questions about settings are left to the test too.
    pub is_silent: bool,
    requests: u64,
}

impl Client {
    pub fn spawn(arguments: &[&str]) -> Client {
        let mut server = binary().args(arguments).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0
                && output.read_line(&mut header).is_ok()
            {
                let length = header.strip_prefix("Content-Length: ").expect("only frames");
                let mut body = vec![0; length.strip_suffix("\r\n\r\n").unwrap().parse().unwrap()];
                if output.read_exact(&mut body).is_ok() {
                    _ = sender.send(serde_json::from_slice(&body).unwrap());
                }
                header.clear();
            }
        });
        Client {
            server,
            incoming,
            unread: Vec::new(),
            capabilities: Value::Null,
            is_silent: false,
            requests: 0,
        }
    }

    pub fn start(capabilities: &str, options: Value) -> Client {
        let mut client = Client::spawn(&["--stdio", "--clientProcessId=1"]);
        let capabilities: Value = serde_json::from_str(capabilities).unwrap();
        let params = json!({"capabilities": capabilities, "initializationOptions": options});
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn vs_code() -> Client {
        Client::start(VS_CODE, Value::Null)
    }

    pub fn send_raw(&mut self, body: &str) {
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        // An answer may be sent after `exit`. A server that ends too soon shows by its silence.
        _ = self.server.stdin.as_mut().unwrap().write_all(frame.as_bytes());
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_raw(&message.to_string());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Gives the id of the request.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.requests += 1;
        self.send(json!({"id": self.requests, "method": method, "params": params}));
        self.requests
    }

    pub fn reply_to(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.take(|message| message["id"] == id && message["method"].is_null())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut reply = self.reply_to(id);
        assert!(reply["error"].is_null(), "{method}: {reply}");
        reply["result"].take()
    }

    pub fn error(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.reply_to(id)["error"].take()
    }

    pub fn take(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&wanted) {
                return self.unread.remove(index);
            }
            let message = self.incoming.recv_timeout(PATIENCE).expect("the server is silent");
            if message["method"] == "workspace/configuration" && !self.is_silent {
                self.send(json!({"id": message["id"], "result": [null]}));
            }
            self.unread.push(message);
        }
    }

    pub fn next(&mut self, method: &str) -> Value {
        self.take(|message| message["method"] == method)
    }

    /// The parameters of the next notification of diagnostics.
    pub fn published(&mut self) -> Value {
        self.next("textDocument/publishDiagnostics")["params"].take()
    }

    pub fn open_as(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "while", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Gives the diagnostics.
    pub fn open(&mut self, text: &str) -> Value {
        self.open_as(URI, text);
        self.published()["diagnostics"].take()
    }

    pub fn change(&mut self, version: usize, changes: Value) {
        let document = json!({"uri": URI, "version": version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    pub fn hover(&mut self, line: u32, character: u32) -> String {
        let hover = self.request("textDocument/hover", at(line, character));
        hover["contents"]["value"].as_str().unwrap_or_default().into()
    }

    pub fn action(&mut self, line: u32, character: u32, title: &str) -> Value {
        let actions = self.request("textDocument/codeAction", at(line, character));
        let found = actions.as_array().unwrap().iter().find(|action| action["title"] == title);
        found.unwrap_or_else(|| panic!("no {title:?} in {actions}")).clone()
    }

    /// Waits for the server to end by itself, and gives its status and its log.
    pub fn end(&mut self) -> (i32, String) {
        let start = Instant::now();
        while self.server.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < PATIENCE, "the server does not end");
            std::thread::sleep(Duration::from_millis(5));
        }
        self.unread.extend(self.incoming.iter());
        let log = std::io::read_to_string(self.server.stderr.take().unwrap()).unwrap();
        (self.server.wait().unwrap().code().unwrap(), log)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    let position = |(line, character)| json!({"line": line, "character": character});
    json!({"start": position(start), "end": position(end)})
}

/// Parameters that any request about a place in the document can take.
pub fn at(line: u32, character: u32) -> Value {
    json!({
        "textDocument": {"uri": URI},
        "position": {"line": line, "character": character},
        "range": range((line, character), (line, character)),
        "context": {"diagnostics": [], "includeDeclaration": true, "triggerKind": 1},
        "options": {"tabSize": 2, "insertSpaces": true},
        "newName": "fresh",
        "analysis": "lv",
        "what": "table",
        "format": "text",
        "maxSteps": 1000,
    })
}

pub fn whole() -> Value {
    let mut params = at(0, 0);
    params["range"] = range((0, 0), (1 << 30, 0));
    params
}

/// Every request about a document.
pub const REQUESTS: [&str; 20] = [
    "textDocument/hover",
    "textDocument/inlayHint",
    "textDocument/codeAction",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/completion",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/range",
    "textDocument/formatting",
    "while/flowGraph",
    "while/trace",
    "while/table",
    "while/export",
    "while/hover",
    "while/run",
];
