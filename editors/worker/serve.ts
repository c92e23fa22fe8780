// The server's side of a worker. The first message is the WebAssembly module, so that the worker
// loads nothing itself. Each later one, in either direction, is one of LSP's as JSON text.

import { initSync, Server } from 'while-lsp-server';
import { postTo } from './host';

/** Returns what takes the client's messages. */
export function serve(post: (json: string) => void): (message: Uint8Array | string) => void {
  let server: Server | undefined;
  postTo(post);
  return (message) => {
    if (typeof message === 'string') return server?.receive(message);
    initSync({ module: message });
    server = new Server();
  };
}
