// The worker's script in a browser.

import { serve } from './serve';
import type { Crash } from './worker';

const receive = serve((json) => postMessage(json));
addEventListener('message', ({ data }: MessageEvent<Uint8Array | string>) => receive(data));

// After a trap the server's memory cannot be trusted. It is said in a message, as a worker's
// `error` event does not reach an extension in VS Code for the Web.
function crash(event: Event, cause: unknown): void {
  event.preventDefault();
  postMessage({ crash: String(cause) } satisfies Crash);
  close();
}
addEventListener('error', (event) => crash(event, event.error ?? event.message));
addEventListener('unhandledrejection', (event) => crash(event, event.reason));
