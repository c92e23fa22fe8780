// The worker's script in Node.js, which itself ends a worker on an error.

import { parentPort } from 'node:worker_threads';
import { serve } from './serve';

const receive = serve((json) => parentPort?.postMessage(json));
parentPort?.on('message', receive);
