// What wasm-bindgen makes of `src/lsp/worker.rs`. With this, checking types needs no build.

declare module 'while-lsp-server' {
  export function initSync(options: { module: Uint8Array }): void;

  export class Server {
    receive(json: string): void;
  }
}
