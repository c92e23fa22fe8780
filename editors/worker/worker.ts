// The client's side of a worker.

export interface ServerWorker {
  send(json: string): void;
  stop(): void;
}

export interface Listener {
  message(json: string): void;
  /** The worker has ended, and is not heard from again. */
  crash(cause: string): void;
}

export interface Crash {
  crash: string;
}

/** `script` is the bundle of `in-browser.ts`, and `module` the bytes of the server. */
export function startInBrowser(
  script: string,
  module: Uint8Array,
  listener: Listener,
): ServerWorker {
  const worker = new Worker(script);
  const stop = () => {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  };
  const crash = (cause: string) => {
    stop();
    listener.crash(cause);
  };
  worker.onmessage = ({ data }: MessageEvent<string | Crash>) =>
    typeof data === 'string' ? listener.message(data) : crash(data.crash);
  worker.onerror = ({ message }) => crash(message || `${script} could not be loaded`);
  worker.postMessage(module);
  return { send: (json) => worker.postMessage(json), stop };
}
