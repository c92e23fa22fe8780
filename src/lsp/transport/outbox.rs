//! Messages → standard output, in the order in which they are sent. Sending never waits, so a client
//! that is slow to read cannot hold up the server.

use std::io::{self, Write};
use std::sync::mpsc;
use std::time::Duration;

use serde::Serialize;

use super::uris;
use crate::lsp::log;

#[derive(Clone)]
pub struct Outbox {
    queue: mpsc::Sender<Item>,
}

enum Item {
    Message(String),
    Flush(mpsc::Sender<()>),
}

impl Outbox {
    pub fn open() -> io::Result<Outbox> {
        let (queue, items) = mpsc::channel();
        std::thread::Builder::new().spawn(move || write_all(items))?;
        Ok(Outbox { queue })
    }

    pub fn send(&self, message: &impl Serialize) {
        match serde_json::to_string(message).and_then(uris::unwrap_all) {
            // This fails only when the client has stopped listening.
            Ok(json) => _ = self.queue.send(Item::Message(json)),
            Err(error) => log(error),
        }
    }

    /// Waits until all that was sent has been written, or the time is up.
    pub fn flush(&self, patience: Duration) {
        let (done, written) = mpsc::channel();
        _ = self.queue.send(Item::Flush(done));
        _ = written.recv_timeout(patience);
    }
}

fn write_all(items: mpsc::Receiver<Item>) -> io::Result<()> {
    let mut output = io::stdout().lock();
    for item in items {
        match item {
            Item::Message(json) => {
                write!(output, "Content-Length: {}\r\n\r\n{json}", json.len())?;
                output.flush()?;
            }
            Item::Flush(done) => _ = done.send(()),
        }
    }
    Ok(())
}
