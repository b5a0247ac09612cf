//! A client that shares no code with the server.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde_json::{Value, json};

pub const URI: &str = "untitled:grammar";

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// What came while a test waited for something else.
    pub unread: VecDeque<Value>,
    last_id: i64,
    /// What the server answered to `initialize`.
    pub capabilities: Value,
}

impl Editor {
    pub fn uninitialized() -> Self {
        Self::started_with(&[])
    }

    pub fn started_with(flags: &[&str]) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_paratax"))
            .args(["lsp", "--stdio"])
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout))
                .try_for_each(|message| sender.send(message))
        });
        Self {
            input: server.stdin.take(),
            server,
            output,
            unread: VecDeque::new(),
            last_id: 0,
            capabilities: Value::Null,
        }
    }

    pub fn with(capabilities: Value) -> Self {
        let mut editor = Self::uninitialized();
        let mut response = editor.request("initialize", json!({"capabilities": capabilities}));
        editor.capabilities = response["result"]["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// A client that declares nothing.
    pub fn bare() -> Self {
        Self::with(json!({}))
    }

    /// A client that takes Markdown, related information and code actions.
    pub fn capable(encoding: &str) -> Self {
        Self::with(json!({
            "general": {"positionEncodings": [encoding]},
            "textDocument": {
                "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
                "hover": {"contentFormat": ["markdown", "plaintext"]},
                "publishDiagnostics": {"relatedInformation": true},
            },
        }))
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn write_body(&mut self, body: &[u8]) {
        self.write(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes());
        self.write(body);
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.write_body(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request, and returns its id.
    pub fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    pub fn response(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.receive(|message| message.get("id") == Some(&id) && message.get("method").is_none())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        self.response(id)
    }

    pub fn receive(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(message) if wanted(&message) => return message,
                Ok(message) => self.unread.push_back(message),
                Err(why) => panic!("{why}; unread: {:#?}", self.unread),
            }
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "psg", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, uri: &str, version: i32, changes: &[Value]) {
        let document = json!({"uri": uri, "version": version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    /// Sends the section `paratax` of the settings.
    pub fn configure(&mut self, section: Value) {
        let params = json!({"settings": {"paratax": section}});
        self.notify("workspace/didChangeConfiguration", params);
    }

    pub fn close(&mut self, uri: &str) {
        self.notify(
            "textDocument/didClose",
            json!({"textDocument": {"uri": uri}}),
        );
    }

    /// The next batch of diagnostics for a version; `None` is the batch that clears them.
    pub fn batch(&mut self, uri: &str, version: Option<i32>) -> Vec<Value> {
        let message = self.receive(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && message["params"]["version"] == json!(version)
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The second batch for a version, which has everything.
    pub fn diagnostics(&mut self, uri: &str, version: i32) -> Vec<Value> {
        self.batch(uri, Some(version));
        self.batch(uri, Some(version))
    }

    pub fn hover(&mut self, uri: &str, line: u32, character: u32) -> Value {
        let position = json!({"line": line, "character": character});
        result(self.request(
            "textDocument/hover",
            json!({"textDocument": {"uri": uri}, "position": position}),
        ))
    }

    pub fn begin_parse(&mut self, arguments: Value) -> i64 {
        self.begin(
            "workspace/executeCommand",
            json!({"command": "paratax.parse", "arguments": [arguments]}),
        )
    }

    /// The whole response to `paratax.parse`.
    pub fn parse(&mut self, arguments: Value) -> Value {
        let id = self.begin_parse(arguments);
        self.response(id)
    }

    /// The whole response to a command.
    pub fn execute(&mut self, command: &str, arguments: Value) -> Value {
        let params = json!({"command": command, "arguments": [arguments]});
        self.request("workspace/executeCommand", params)
    }

    /// A sentence's number of readings.
    pub fn count(&mut self, uri: &str, sentence: &str) -> Value {
        result(self.parse(json!({"uri": uri, "sentence": sentence})))["count"].take()
    }

    /// Starts a parse that would take far longer than any test.
    pub fn begin_endless_parse(&mut self) -> i64 {
        let uri = format!("untitled:endless{}", self.last_id);
        self.open(&uri, "S -> S S | 'a'");
        self.begin_parse(json!({"uri": uri, "sentence": "a ".repeat(3000), "engine": "chart"}))
    }

    /// The server's resident memory, where the system tells.
    pub fn kilobytes(&self) -> Option<u64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id())).ok()?;
        let (_, rest) = status.split_once("VmRSS:")?;
        rest.split_whitespace().next()?.parse().ok()
    }

    pub fn process_id(&self) -> u32 {
        self.server.id()
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end, and puts all that it sent in `unread`.
    pub fn exit_status(&mut self) -> Option<i32> {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(message) => self.unread.push_back(message),
                Err(RecvTimeoutError::Disconnected) => return self.server.wait().unwrap().code(),
                Err(RecvTimeoutError::Timeout) => panic!("the server did not end"),
            }
        }
    }

    /// Ends the session in good order.
    pub fn quit(&mut self) {
        result(self.request("shutdown", Value::Null));
        self.send(json!({"method": "exit"}));
        assert_eq!(self.exit_status(), Some(0));
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(stdout: &mut BufReader<ChildStdout>) -> Option<Value> {
    let header = stdout.lines().next()?.unwrap();
    let length = header.strip_prefix("Content-Length: ").unwrap();
    assert_eq!(stdout.lines().next()?.unwrap(), "");
    let mut body = vec![0; length.parse().unwrap()];
    stdout.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

#[track_caller]
pub fn result(mut response: Value) -> Value {
    assert!(response.get("result").is_some(), "{response}");
    response["result"].take()
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    let [start, end] =
        [start, end].map(|(line, character)| json!({"line": line, "character": character}));
    json!({"start": start, "end": end})
}

pub fn edit(start: (u32, u32), end: (u32, u32), text: &str) -> Value {
    json!({"range": range(start, end), "text": text})
}

pub fn with_code<'a>(batch: &'a [Value], code: &str) -> Vec<&'a Value> {
    batch
        .iter()
        .filter(|diagnostic| diagnostic["code"] == code)
        .collect()
}

/// The one diagnostic that has a code.
#[track_caller]
pub fn only<'a>(batch: &'a [Value], code: &str) -> &'a Value {
    let found = with_code(batch, code);
    assert_eq!(found.len(), 1, "{code} in {batch:#?}");
    found[0]
}

#[track_caller]
pub fn message(holder: &Value) -> &str {
    holder["message"].as_str().unwrap()
}
