// The script of the page inside VS Code's flow graph panel.

import type { FromPanel, ToPanel } from '../../panel/messages';
import { Panel } from '../../panel/panel';

const extension = acquireVsCodeApi();
const post = (message: FromPanel) => extension.postMessage(message);
const graphviz = () => fetch(new URL('graphviz.js', import.meta.url));
const panel = new Panel({ graphviz, keys: document, receive: post });

addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
  if (data.type === 'content') void panel.show(data.content);
  else panel.moveCursor(data.label);
});
post({ type: 'loaded' });
