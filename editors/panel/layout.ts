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
  /** Into a procedure, back from it, or straight from a call to its return. */
  kind?: 'call' | 'return' | 'round';
  /** What the edge tells, and the room that this takes together with the label. */
  caption?: { lines: string[]; width: number; height: number };
}

/** Boxes that are framed together, and the room that the frame's heading takes. */
export interface Group extends Omit<Box, 'id'> {
  members: string[];
}

/** From its top left corner. */
export type Area = Point & Omit<Box, 'id'>;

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
  /** One for each group, unless it is empty. */
  areas: (Area | undefined)[];
}

/** The part of Graphviz's JSON output that is used here. */
interface Output {
  objects: { name: string; pos?: string; bb?: string }[];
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
  async layOut(boxes: Box[], arrows: Arrow[], groups: Group[]): Promise<Layout | undefined> {
    const key = JSON.stringify([boxes, arrows, groups]);
    if (this.last?.key !== key) {
      const output = await this.run(describe(boxes, arrows, groups));
      this.last = { key, layout: output ? read(output, arrows, groups) : undefined };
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

function describe(boxes: Box[], all: Arrow[], groups: Group[]): Graph {
  const crosses = ({ kind }: Arrow) => kind === 'call' || kind === 'return';
  const arrows = all.filter((arrow) => !crosses(arrow));
  const places = placesOf(flowOrder(boxes, arrows));
  const spans = arrows.map(({ from, to, label }) => ({
    from: places.get(from) ?? 0,
    to: places.get(to) ?? 0,
    label,
  }));
  const sides = loopSides(spans);

  const ids = new Map(all.map((arrow, id) => [arrow, id]));
  const edges = arrows.map((arrow, index) => {
    const { from, to, label, caption } = arrow;
    const attributes = {
      id: ids.get(arrow) ?? 0,
      weight: label === 'false' ? 1 : 4,
      ...(label && { label: caption ? { html: emptyTable(caption) } : ` ${label} ` }),
    };
    const side = spans[index] && sides.get(spans[index]);
    if (!side) return { tail: from, head: to, attributes };
    // Handed over as leading upward, a loop's way back would cut across the loop's body.
    const ports = { tailport: `entry:${side}`, headport: `exit:${side}` };
    return {
      tail: to,
      head: from,
      attributes: { ...attributes, ...ports, weight: 1, dir: 'back' },
    };
  });
  // Each is handed over as leading downward, so it moves no block and procedures stand side by side.
  const depths = depthsOf(spans);
  const depth = (id: string) => depths.get(places.get(id) ?? 0) ?? 0;
  const between = all.filter(crosses).map((arrow) => {
    const { from, to } = arrow;
    const attributes = { id: ids.get(arrow) ?? 0, minlen: 0, weight: 0 };
    return depth(from) <= depth(to)
      ? { tail: from, head: to, attributes }
      : { tail: to, head: from, attributes: { ...attributes, dir: 'back' } };
  });
  const clusters = groups.map((group, index) => ({
    name: clusterName(index),
    graphAttributes: { label: { html: emptyTable(group) }, labeljust: 'l', margin: 12 },
    nodes: group.members.map((name) => ({ name })),
  }));
  return {
    graphAttributes: { ranksep: 0.24, nodesep: 0.45 },
    nodeAttributes: { shape: 'plain' },
    edgeAttributes: { fontsize: 16, arrowsize: 0.8 },
    nodes: boxes.map((box) => ({ name: box.id, attributes: { label: { html: emptyTable(box) } } })),
    edges: [...edges, ...between],
    subgraphs: clusters,
  };
}

/** Graphviz frames a subgraph whose name starts so. */
function clusterName(index: number): string {
  return `cluster${index}`;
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

/** For each place, the most arrows on a way down to it. */
function depthsOf(spans: Span[]): Map<number, number> {
  const depths = new Map<number, number>();
  const downward = spans.filter(({ from, to }) => from < to).sort((a, b) => a.from - b.from);
  for (const { from, to } of downward) {
    depths.set(to, Math.max(depths.get(to) ?? 0, (depths.get(from) ?? 0) + 1));
  }
  return depths;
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

function read({ objects, edges = [] }: Output, arrows: Arrow[], groups: Group[]): Layout {
  const nodes = objects.flatMap(({ name, pos }) => (pos ? [{ name, pos }] : []));
  const numbers = (text: string) => text.split(',').map(Number).slice(-2);
  const [left = 0, top = 0] = numbers(nodes[0]?.pos ?? '');
  const point = (text: string): Point => {
    const [x = 0, y = 0] = numbers(text);
    return { x: x - left, y: y - top };
  };
  const routes = edges.flatMap(({ id, pos, lp }) => {
    const arrow = arrows[Number(id)];
    const [tip, ...curve] = pos?.split(' ').map(point) ?? [];
    // The arrowhead is at its start.
    if (pos?.startsWith('s')) curve.reverse();
    return arrow && tip ? [{ ...arrow, curve, tip, labelAt: lp ? point(lp) : undefined }] : [];
  });
  const corners = new Map(objects.map(({ name, bb }) => [name, bb?.split(',').map(Number)]));
  const areas = groups.map(({ members }, index) => {
    const [x = 0, y1 = 0, right = 0, y2 = 0] = corners.get(clusterName(index)) ?? [];
    const size = { width: right - x, height: Math.abs(y2 - y1) };
    return members.length > 0 ? { x: x - left, y: Math.min(y1, y2) - top, ...size } : undefined;
  });
  return { centres: new Map(nodes.map(({ name, pos }) => [name, point(pos)])), routes, areas };
}
