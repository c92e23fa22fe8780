// The client's side of a worker in Node.js.

import { Worker } from 'node:worker_threads';
import type { Listener, ServerWorker } from './worker';

/** `script` is the bundle of `in-node.ts`, and `module` the bytes of the server. */
export function startInNode(script: string, module: Uint8Array, listener: Listener): ServerWorker {
  const worker = new Worker(script);
  worker.on('message', (json: string) => listener.message(json));
  worker.once('error', (error) => listener.crash(String(error)));
  worker.postMessage(module);
  return {
    send: (json) => worker.postMessage(json),
    stop: () => void worker.removeAllListeners('message').terminate(),
  };
}
