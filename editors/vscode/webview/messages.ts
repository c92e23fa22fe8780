// What the extension and its webview say to each other. A run's request and answer are messages
// here, as they cannot be a call.

import type { Content, FromPanel } from '../../panel/messages';
import type { Run, RunParams } from '../../panel/protocol';

export type ToWebview =
  | { type: 'content'; content: Content }
  | { type: 'cursor'; label?: number }
  | { type: 'startRun' }
  /** A text says why there is no run. */
  | { type: 'ran'; id: number; run: Run | string };

export type FromWebview =
  | FromPanel
  | { type: 'loaded' }
  | { type: 'saveProgram' }
  | { type: 'run'; id: number; params: RunParams }
  | { type: 'stopRun' };
