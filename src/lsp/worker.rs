//! The server as WebAssembly. `editors/worker` runs it, and hands it the client's messages.

use wasm_bindgen::prelude::wasm_bindgen;

use super::connection::{Connection, Rest};
use super::runtime;
use super::transport::Outbox;

#[wasm_bindgen]
pub struct Server(Connection);

#[wasm_bindgen]
impl Server {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Server {
        // A panic ends the worker, and the client starts another.
        std::panic::set_hook(Box::new(|panic| runtime::log(panic)));
        Server(Connection::open(Outbox::new(|json| runtime::post(&json))))
    }

    pub fn receive(&mut self, json: &str) {
        match self.0.receive(json.as_bytes()) {
            Rest::Handling(handling) => runtime::spawn(handling),
            // It is the client that ends a worker.
            Rest::Nothing | Rest::Exit => {}
        }
    }
}
