// The script of the page inside VS Code's flow graph panel.

import { Panel } from '../../panel/panel';
import type { Run, RunParams } from '../../panel/protocol';
import type { FromWebview, ToWebview } from './messages';

const extension = acquireVsCodeApi();
const post = (message: FromWebview) => extension.postMessage(message);
const graphviz = () => fetch(new URL('graphviz.js', import.meta.url));
const panel = new Panel({ graphviz, keys: document, receive: post, run });

/** Only the newest run is waited for. */
let awaited: { id: number; settle: (run: Run | string) => void } | undefined;

function run(params: RunParams, signal: AbortSignal): Promise<Run> {
  const id = (awaited?.id ?? 0) + 1;
  signal.onabort = () => post({ type: 'stopRun' });
  post({ type: 'run', id, params });
  return new Promise((resolve, reject) => {
    awaited = {
      id,
      settle: (run) => (typeof run === 'string' ? reject(Error(run)) : resolve(run)),
    };
  });
}

addEventListener('message', ({ data }: MessageEvent<ToWebview>) => {
  if (data.type === 'content') void panel.show(data.content);
  else if (data.type === 'cursor') panel.moveCursor(data.label);
  else if (data.type === 'startRun') panel.run();
  else if (data.id === awaited?.id) awaited.settle(data.run);
});
// VS Code would save the panel, which is no file.
addEventListener('keydown', ({ key, ctrlKey, metaKey, altKey }) => {
  if (key === 's' && (ctrlKey || metaKey) && !altKey) post({ type: 'saveProgram' });
});
post({ type: 'loaded' });
