// Where boxes and arrows go. Graphviz is told only their sizes, never the program's text.

import type { Graph } from '@viz-js/viz';

export interface Point {
  x: number;
  y: number;
}

export interface Box {
  id: string;
  width: number;
  height: number;
}

export interface Arrow {
  from: string;
  to: string;
  label: string;
  /** What the edge tells, and the room that this takes together with the label. */
  caption?: { lines: string[]; width: number; height: number };
}

export interface Route extends Arrow {
  /** A start and then three points for each cubic Bézier segment, up to the arrowhead. */
  curve: Point[];
  tip: Point;
  labelAt: Point | undefined;
}

/** The centre of the first box is the origin, so that it stays in place when the rest changes. */
export interface Layout {
  centres: Map<string, Point>;
  routes: Route[];
}

/** The part of Graphviz's JSON output that is used here. */
interface Output {
  objects: { name: string; pos: string }[];
  edges?: { id: string; pos?: string; lp?: string }[];
}

/** In milliseconds. */
const PATIENCE = 20_000;

export class Graphviz {
  private worker: Worker | undefined;
  private last: { key: string; layout: Layout | undefined } | undefined;

  /** `load` fetches the bundle of graphviz.ts. */
  constructor(private readonly load: () => Promise<Response>) {}

  /** Boxes are in text order. One call at a time. Undefined if Graphviz fails or takes too long. */
  async layOut(boxes: Box[], arrows: Arrow[]): Promise<Layout | undefined> {
    const key = JSON.stringify([boxes, arrows]);
    if (this.last?.key !== key) {
      const output = await this.run(describe(boxes, arrows));
      this.last = { key, layout: output ? read(output, arrows) : undefined };
    }
    return this.last.layout;
  }

  /** Deep nesting can cost Graphviz minutes. In a worker that freezes nothing, and can be ended. */
  private async run(graph: Graph): Promise<Output | null> {
    const worker = (this.worker ??= await this.start());
    let timer;
    const output = await new Promise<Output | null>((resolve) => {
      timer = setTimeout(() => resolve(null), PATIENCE);
      worker.onerror = () => resolve(null);
      worker.onmessage = ({ data }: MessageEvent<Output | null>) => resolve(data);
      worker.postMessage(graph);
    });
    clearTimeout(timer);
    if (!output) {
      worker.terminate();
      this.worker = undefined;
    }
    return output;
  }

  /** A webview can start a worker only from a blob. */
  private async start(): Promise<Worker> {
    const response = await this.load().catch(() => undefined);
    if (!response?.ok) throw new Error('Graphviz, which lays out the graph, could not be loaded.');
    const script = new Blob([await response.text()], { type: 'text/javascript' });
    return new Worker(URL.createObjectURL(script), { type: 'module' });
  }
}

function describe(boxes: Box[], arrows: Arrow[]): Graph {
  const places = placesOf(flowOrder(boxes, arrows));
  const spans = arrows.map(({ from, to, label }) => ({
    from: places.get(from) ?? 0,
    to: places.get(to) ?? 0,
    label,
  }));
  const sides = loopSides(spans);

  const edges = arrows.map(({ from, to, label, caption }, id) => {
    const attributes = {
      id,
      weight: label === 'false' ? 1 : 4,
      ...(label && { label: caption ? { html: emptyTable(caption) } : ` ${label} ` }),
    };
    const side = spans[id] && sides.get(spans[id]);
    if (!side) return { tail: from, head: to, attributes };
    const ports = { tailport: `exit:${side}`, headport: `entry:${side}` };
    return { tail: from, head: to, attributes: { ...attributes, ...ports, weight: 0 } };
  });
  return {
    graphAttributes: { ranksep: 0.32, nodesep: 0.45 },
    nodeAttributes: { shape: 'plain' },
    edgeAttributes: { fontsize: 13, arrowsize: 0.8 },
    nodes: boxes.map((box) => ({ name: box.id, attributes: { label: { html: emptyTable(box) } } })),
    edges,
  };
}

function placesOf(ids: string[]): Map<string, number> {
  return new Map(ids.map((id, place) => [id, place]));
}

/**
 * Reverse postorder, in which only the way back of a loop leads upward. It is the order of the text,
 * but for jumps, and the step of a `for`.
 */
function flowOrder(boxes: Box[], arrows: Arrow[]): string[] {
  const inText = placesOf(boxes.map(({ id }) => id));
  const lastFirst = (a: Arrow, b: Arrow) => (inText.get(b.to) ?? 0) - (inText.get(a.to) ?? 0);
  const [seen, finished] = [new Set<string>(), [] as string[]];
  const visit = (id: string) => {
    if (seen.has(id)) return;
    seen.add(id);
    for (const { to } of arrows.filter(({ from }) => from === id).sort(lastFirst)) visit(to);
    finished.push(id);
  };
  for (const { id } of boxes) visit(id);
  return finished.reverse();
}

/** An arrow between two places in that order. */
interface Span {
  from: number;
  to: number;
  label: string;
}

/** A loop's way back goes round the west, unless an inner loop or a `then` branch is there. */
function loopSides(spans: Span[]): Map<Span, 'w' | 'e'> {
  const sides = new Map<Span, 'w' | 'e'>();
  const loops = spans.filter(({ from, to }) => to <= from).sort((a, b) => a.from - b.from);
  for (const loop of loops) {
    const isInElse = spans.some(
      ({ from, to, label }) => label === '' && from < loop.to && loop.from < to,
    );
    const hasInner = [...sides].some(([inner, side]) => side === 'w' && loop.to <= inner.to);
    sides.set(loop, isInElse || hasInner ? 'e' : 'w');
  }
  return sides;
}

/** Only the cells of a table can be named as the places where an arrow starts and ends. */
function emptyTable({ width, height }: Omit<Box, 'id'>): string {
  const edge = Math.round(height / 3);
  const row = (port: string, size: number) =>
    `<tr><td port="${port}" width="${width}" height="${size}"></td></tr>`;
  const rows = row('entry', edge) + row('text', height - 2 * edge) + row('exit', edge);
  return `<table border="0" cellspacing="0" cellpadding="0">${rows}</table>`;
}

function read({ objects, edges = [] }: Output, arrows: Arrow[]): Layout {
  const numbers = (text: string) => text.split(',').map(Number).slice(-2);
  const [left = 0, top = 0] = numbers(objects[0]?.pos ?? '');
  const point = (text: string): Point => {
    const [x = 0, y = 0] = numbers(text);
    return { x: x - left, y: y - top };
  };
  const routes = edges.flatMap(({ id, pos, lp }) => {
    const arrow = arrows[Number(id)];
    const [tip, ...curve] = pos?.split(' ').map(point) ?? [];
    return arrow && tip ? [{ ...arrow, curve, tip, labelAt: lp ? point(lp) : undefined }] : [];
  });
  return { centres: new Map(objects.map(({ name, pos }) => [name, point(pos)])), routes };
}
