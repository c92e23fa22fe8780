// The WebAssembly server, as the language client wants to see it.

import * as vscode from 'vscode';
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  type DataCallback,
  type Message,
  type MessageTransports,
} from 'vscode-languageclient';
import type { Listener, ServerWorker } from '../../worker/worker';

let worker: ServerWorker | undefined;

/** Returns what starts a worker, which the client calls again after a crash. */
export async function wasmServer(
  extension: vscode.Uri,
  log: vscode.LogOutputChannel,
  start: (module: Uint8Array, listener: Listener) => ServerWorker,
): Promise<() => Promise<MessageTransports>> {
  const file = vscode.Uri.joinPath(extension, 'dist', 'server.wasm');
  const module = await vscode.workspace.fs.readFile(file).then(undefined, (cause: unknown) => {
    log.error(String(cause));
    throw new Error(
      'This copy of the WHILE extension has no server that runs here. Run "node editors/vscode/install.mjs" in the source folder on this computer, or set while.server.path to a while-lsp.',
      { cause },
    );
  });
  return () => {
    // The client leaves one running that was too busy to answer `shutdown`.
    worker?.stop();
    const reader = new Reader(log);
    worker = start(module, reader);
    return Promise.resolve({ reader, writer: new Writer(worker) });
  };
}

class Reader extends AbstractMessageReader implements Listener {
  private callback: DataCallback | undefined;

  constructor(private readonly log: vscode.LogOutputChannel) {
    super();
  }

  listen(callback: DataCallback): vscode.Disposable {
    this.callback = callback;
    return new vscode.Disposable(() => (this.callback = undefined));
  }

  message(json: string): void {
    this.callback?.(JSON.parse(json) as Message);
  }

  crash(cause: string): void {
    this.log.error(`The server crashed: ${cause}`);
    this.fireClose();
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly worker: ServerWorker) {
    super();
  }

  write(message: Message): Promise<void> {
    this.worker.send(JSON.stringify(message));
    return Promise.resolve();
  }

  end(): void {
    this.worker.stop();
  }

  override dispose(): void {
    super.dispose();
    this.end();
  }
}
