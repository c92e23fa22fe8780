// The flow graph as SVG: cards and arrows, between a start and an end.

import type { Block, CallString, FlowGraph, ProgramPoint, Side, Trace } from './protocol';
import { Card, LINE_HEIGHT, measure, roomFor, type Values, wrap } from './card';
import { inContext, pointsIn, pointsOf, showContext } from './contexts';
import { svg } from './dom';
import type { Arrow, Graphviz, Layout, Point, Route } from './layout';
import { markedValue, type Moment } from './moment';
import { callArrows, callsOutside, type Frame, framesOf } from './procedures';
import { QuestionCard, Sizes } from './question-card';

const START = { id: 'start', width: 56, height: 22 };
const END = { id: 'end', width: 56, height: 22 };

/** The labels of the block that has just been run, and of the one that comes next. */
export interface RunPosition {
  before?: number;
  next?: number;
}

export class Drawing {
  private constructor(
    private readonly cards: Card[],
    private readonly frames: Frame[],
    private readonly layout: Layout,
    /** By label, the points whose values a solver's steps show. */
    private readonly points: Map<number, ProgramPoint[]>,
    /** The arrows that have no part in the picked context. */
    private readonly faded: Set<string>,
  ) {}

  /** Undefined if the graph cannot be laid out. */
  static async of(
    whole: FlowGraph,
    trace: Trace | undefined,
    context: CallString | undefined,
    graphviz: Graphviz,
  ): Promise<Drawing | undefined> {
    const graph = inContext(whole, context);
    const points = new Map(graph.blocks.map(({ label }) => [label, [] as ProgramPoint[]]));
    for (const point of trace ? pointsIn(pointsOf(trace), context) : []) {
      points.get(point.label)?.push(point);
    }
    const sizes = graph.questions && new Sizes(graph.questions);
    const cards = graph.blocks.map((block) => {
      if (sizes) return new QuestionCard(block, sizes);
      const room = roomFor(everyValue(block, points.get(block.label) ?? [], trace));
      // That an assignment is dead is part of the solution.
      return new Card(trace ? { ...block, dead: false } : block, room);
    });
    const boxes = cards.map(({ id, width, height }) => ({ id, width, height }));
    const frames = framesOf(graph, context);
    const layout = await graphviz.layOut(
      [START, ...boxes, END],
      [...arrows(graph, !trace), ...callArrows(graph)],
      frames.map((frame) => frame.group),
    );
    return layout && new Drawing(cards, frames, layout, points, callsOutside(graph, context));
  }

  /** Shows a moment of the iteration, or without one the solution and where a run is. */
  draw(moment: Moment | undefined, { before, next }: RunPosition): SVGElement[] {
    const [from, to] = (moment?.edge ?? [before, next ?? END.id]).map(String);
    const frames = this.frames.flatMap((frame, index) => {
      const area = this.layout.areas[index];
      return area ? [frame.draw(area)] : [];
    });
    const routes = this.layout.routes.map((route) => {
      const element = drawRoute(route);
      element.classList.toggle('active', route.from === from && route.to === to);
      element.classList.toggle('faded', this.faded.has(`${route.from} ${route.to}`));
      return element;
    });
    const evaluated = new Set(moment?.evaluated);
    const cards = this.cards.map((card) => {
      const points = this.points.get(card.block.label) ?? [];
      const element = card.draw(shownValues(card.block, points, moment));
      const has = (test: (name: string) => boolean) => points.some(({ name }) => test(name));
      element.classList.toggle(
        'evaluated',
        card.block.label === next || has((name) => evaluated.has(name)),
      );
      element.classList.toggle(
        'changed',
        has((name) => moment?.before[name] !== undefined),
      );
      if (moment && points.length > 1) markUnchanged(element, points, moment);
      return this.place(element, card);
    });
    const ends = [START, END].map((box) => this.place(drawEnd(box), box));
    return [...frames, ...routes, ...ends, ...cards];
  }

  private place(element: SVGGElement, { id, width, height }: typeof START): SVGGElement {
    const { x, y } = this.layout.centres.get(id) ?? { x: 0, y: 0 };
    element.setAttribute('transform', `translate(${x - width / 2} ${y - height / 2})`);
    return element;
  }
}

/** Only the server can join values, so a block with several points has a line for each. */
function valuesAt(points: ProgramPoint[], moment: Pick<Moment, 'step' | 'values'>): string {
  const prefix = (context: CallString) => (points.length > 1 ? `${showContext(context)} ` : '');
  return points.map(({ name, context }) => prefix(context) + markedValue(moment, name)).join('\n');
}

function markUnchanged(card: Element, points: ProgramPoint[], { before }: Moment): void {
  card.querySelectorAll('.value').forEach((line, index) => {
    line.classList.toggle('unchanged', !((points[index]?.name ?? '') in before));
  });
}

function shownValues(block: Block, points: ProgramPoint[], moment: Moment | undefined): Values {
  if (moment) return { [moment.side]: valuesAt(points, moment) };
  return { entry: block.entry ?? undefined, exit: block.exit ?? undefined };
}

function everyValue(
  { entry, exit }: Block,
  points: ProgramPoint[],
  trace: Trace | undefined,
): Record<Side, string[]> {
  if (!trace) return { entry: entry === null ? [] : [entry], exit: exit === null ? [] : [exit] };
  const values = Object.fromEntries(points.map(({ name }) => [name, trace.initial[name] ?? '']));
  const all = [valuesAt(points, { step: undefined, values })];
  for (const step of trace.steps) {
    const changed = points.filter(({ name }) => name in step.changed);
    for (const { name } of changed) values[name] = step.changed[name] ?? '';
    if (changed.length > 0) all.push(valuesAt(points, { step, values }));
  }
  return { entry: [], exit: [], [trace.unknowns]: all };
}

/** What an edge tells is part of the solution, so it is left out while a solver is at work. */
function arrows(graph: FlowGraph, isSolved: boolean): Arrow[] {
  const { blocks, edges, leaving, init, final } = graph;
  const calls = new Set(graph.interflow?.map(([call]) => call));
  const caption = (tells: string | undefined) => {
    if (!isSolved || tells === undefined) return {};
    const lines = wrap(tells);
    const width = Math.ceil(Math.max(...lines.map(measure), 36)) + 12;
    return { caption: { lines, width, height: (lines.length + 1) * LINE_HEIGHT } };
  };
  const inner = edges.map(({ from, to, kind, tells }) => ({
    from: String(from),
    to: String(to),
    label: kind === 'next' ? '' : kind,
    ...(calls.has(from) && { kind: 'round' as const }),
    ...caption(tells),
  }));
  // A test leaves the program by the outcome that has no edge.
  const toEnd = final.flatMap((from) => {
    const own = leaving?.filter((edge) => edge.from === from) ?? [];
    const ends = { from: String(from), to: END.id };
    if (own.some(({ tells }) => tells !== undefined)) {
      return own.map(({ kind, tells }) => ({ ...ends, label: kind, ...caption(tells) }));
    }
    const isTest = blocks.some((block) => block.label === from && block.kind === 'test');
    const taken = edges.filter((edge) => edge.from === from).map((edge) => edge.kind);
    const outcomes = isTest
      ? (['true', 'false'] as const).filter((kind) => !taken.includes(kind))
      : [];
    return [{ ...ends, label: outcomes.join(', ') }];
  });
  return [{ from: START.id, to: String(init ?? END.id), label: '' }, ...inner, ...toEnd];
}

function drawEnd({ id, width, height }: typeof START): SVGGElement {
  const text = svg('text', { x: width / 2, y: 16 }, id);
  return svg('g', { class: 'terminal' }, svg('rect', { width, height, rx: height / 2 }), text);
}

const MEANINGS = {
  call: 'call: into the procedure',
  return: 'return: back from the procedure',
  round: "the caller's own variables go round the call",
};

function drawRoute(route: Route): SVGGElement {
  const { from, to, kind, curve, tip } = route;
  const pair = ({ x, y }: Point) => `${x.toFixed(1)},${y.toFixed(1)}`;
  const [first = '', ...rest] = curve.map(pair);
  const base = curve.at(-1) ?? tip;
  const across = { x: (tip.y - base.y) * 0.45, y: (base.x - tip.x) * 0.45 };
  const corners = [-1, 1].map((sign) => ({
    x: base.x + sign * across.x,
    y: base.y + sign * across.y,
  }));
  return svg(
    'g',
    { class: kind ? `edge ${kind}` : 'edge', 'data-edge': `${from} ${to}` },
    ...(kind ? [svg('title', {}, `${from} → ${to}, ${MEANINGS[kind]}`)] : []),
    svg('path', { d: `M${first} C${rest.join(' ')}` }),
    svg('polygon', { points: [tip, ...corners].map(pair).join(' ') }),
    ...drawLabel(route),
  );
}

/** "true" or "false", and under it what the edge tells. */
function drawLabel({ label, caption, labelAt }: Route): SVGElement[] {
  if (!labelAt) return [];
  const lines = caption?.lines ?? [];
  const at = (line: number) => ({
    x: labelAt.x + 3,
    y: labelAt.y + 4 + (line - lines.length / 2) * LINE_HEIGHT,
  });
  const told = lines.map((text, line) => svg('text', { class: 'tells', ...at(line + 1) }, text));
  return [svg('text', at(0), label), ...told];
}
