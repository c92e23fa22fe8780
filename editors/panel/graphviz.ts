// The worker in which Graphviz runs: a graph comes in, and its layout or null goes out.

import { instance, type Graph } from '@viz-js/viz';

const viz = instance();

onmessage = async ({ data }: MessageEvent<Graph>) => {
  try {
    postMessage((await viz).renderJSON(data, { yInvert: true }));
  } catch (error) {
    console.error(error);
    postMessage(null);
  }
};
