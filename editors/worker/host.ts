// What the server asks of JavaScript. `src/lsp/runtime/event_loop.rs` imports these three.

let send: (json: string) => void = () => undefined;

export function postTo(client: typeof send): void {
  send = client;
}

export function post(json: string): void {
  send(json);
}

export function later(callback: () => void, milliseconds: number): void {
  setTimeout(callback, milliseconds);
}

// A message to ourselves queues behind the client's. A timer would too, but may add 4 ms.
const waiting: (() => void)[] = [];
const channel = new MessageChannel();
channel.port1.onmessage = () => waiting.shift()?.();

export function soon(callback: () => void): void {
  waiting.push(callback);
  channel.port2.postMessage(null);
}
