//! As WebAssembly, on the one thread of a JavaScript worker.

use std::fmt::Display;
use std::time::Duration;

use futures::FutureExt;
use futures::channel::oneshot;
use serde_json::json;
use tower_lsp::lsp_types::MessageType;
use wasm_bindgen::prelude::{Closure, JsValue, wasm_bindgen};

// `editors/worker/host.ts` has these.
#[wasm_bindgen(raw_module = "while-lsp-host")]
extern "C" {
    /// Sends a message to the client.
    pub fn post(json: &str);
    /// Calls back once the messages that are already waiting have been taken in.
    fn soon(callback: JsValue);
    fn later(callback: JsValue, milliseconds: u32);
}

pub fn spawn(task: impl Future + 'static) {
    wasm_bindgen_futures::spawn_local(task.map(drop));
}

pub async fn sleep(time: Duration) {
    let (wake, woken) = oneshot::channel();
    later(Closure::once_into_js(move || _ = wake.send(())), time.as_millis() as u32);
    _ = woken.await;
}

/// Has `work` done, whether or not the result is awaited. Nothing can stop it once it has begun, so
/// it first lets in the edits and cancellations that may make it needless.
pub fn compute<T: 'static>(work: impl FnOnce() -> T + 'static) -> impl Future<Output = Option<T>> {
    let (done, result) = oneshot::channel();
    soon(Closure::once_into_js(move || _ = done.send(work())));
    result.map(Result::ok)
}

/// The same, for work that awaits nothing but `pause`.
pub fn compute_in_slices<T: 'static>(
    work: impl AsyncFnOnce() -> T + 'static,
) -> impl Future<Output = Option<T>> {
    let (done, result) = oneshot::channel();
    spawn(async move { _ = done.send(work().await) });
    result.map(Result::ok)
}

/// Lets in the messages that are waiting.
pub async fn pause() {
    compute(|| ()).await;
}

/// There is no other thread to help.
pub fn alongside<T>(_help: impl FnOnce(), work: impl FnOnce() -> T) -> T {
    work()
}

/// A worker has no standard error, so the client keeps the log.
pub fn log(message: impl Display) {
    let params = json!({"type": MessageType::ERROR, "message": format!("while-lsp: {message}")});
    post(&json!({"jsonrpc": "2.0", "method": "window/logMessage", "params": params}).to_string());
}
