// The flow graph as SVG: cards and arrows, between a start and an end.

import type { Block, FlowGraph, Side, Trace } from './protocol';
import { Card, measure, type Values, wrap } from './card';
import { svg } from './dom';
import type { Arrow, Graphviz, Layout, Point, Route } from './layout';
import { markedValue, type Moment, operatorAt } from './moment';

const START = { id: 'start', width: 48, height: 20 };
const END = { id: 'end', width: 48, height: 20 };
const CAPTION_LINE = 15;

export class Drawing {
  private constructor(
    private readonly cards: Card[],
    private readonly layout: Layout,
  ) {}

  /** Undefined if the graph cannot be laid out. */
  static async of(
    graph: FlowGraph,
    trace: Trace | undefined,
    graphviz: Graphviz,
  ): Promise<Drawing | undefined> {
    const cards = graph.blocks.map((block) => new Card(block, everyValue(block, trace)));
    const boxes = cards.map(({ id, width, height }) => ({ id, width, height }));
    const layout = await graphviz.layOut([START, ...boxes, END], arrows(graph, !trace));
    return layout && new Drawing(cards, layout);
  }

  /** Shows a moment of the iteration, or without one the solution. */
  draw(moment: Moment | undefined): SVGElement[] {
    const [from, to] = moment?.edge?.map(String) ?? [];
    const routes = this.layout.routes.map((route) =>
      drawRoute(route, route.from === from && route.to === to),
    );
    const cards = this.cards.map((card) => {
      const { label } = card.block;
      const element = card.draw(shownValues(card.block, moment));
      element.classList.toggle('evaluated', moment?.evaluated.includes(label) ?? false);
      element.classList.toggle('changed', moment?.before[label] !== undefined);
      return this.place(element, card);
    });
    const ends = [START, END].map((box) => this.place(drawEnd(box), box));
    return [...routes, ...ends, ...cards];
  }

  private place(element: SVGGElement, { id, width, height }: typeof START): SVGGElement {
    const { x, y } = this.layout.centres.get(id) ?? { x: 0, y: 0 };
    element.setAttribute('transform', `translate(${x - width / 2} ${y - height / 2})`);
    return element;
  }
}

function shownValues(block: Block, moment: Moment | undefined): Values {
  if (moment) return { [moment.side]: markedValue(moment, block.label) };
  return { entry: block.entry ?? undefined, exit: block.exit ?? undefined };
}

function everyValue(
  { label, entry, exit }: Block,
  trace: Trace | undefined,
): Record<Side, string[]> {
  if (!trace) return { entry: entry === null ? [] : [entry], exit: exit === null ? [] : [exit] };
  const later = trace.steps.flatMap((step) => {
    const value = step.changed[label];
    return value === undefined ? [] : [operatorAt(step, label) + value];
  });
  return { entry: [], exit: [], [trace.unknowns]: [trace.initial[label] ?? '', ...later] };
}

/** What an edge tells is part of the solution, so it is left out while a solver is at work. */
function arrows({ blocks, edges, leaving, init, final }: FlowGraph, isSolved: boolean): Arrow[] {
  const caption = (tells: string | undefined) => {
    if (!isSolved || tells === undefined) return {};
    const lines = wrap(tells);
    const width = Math.ceil(Math.max(...lines.map((line) => measure(line, 12)), 30)) + 12;
    return { caption: { lines, width, height: (lines.length + 1) * CAPTION_LINE } };
  };
  const inner = edges.map(({ from, to, kind, tells }) => ({
    from: String(from),
    to: String(to),
    label: kind === 'next' ? '' : kind,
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
  const text = svg('text', { x: width / 2, y: 14 }, id);
  return svg('g', { class: 'terminal' }, svg('rect', { width, height, rx: height / 2 }), text);
}

function drawRoute(route: Route, active: boolean): SVGGElement {
  const { from, to, curve, tip } = route;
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
    { class: active ? 'edge active' : 'edge', 'data-edge': `${from} ${to}` },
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
    y: labelAt.y + 4 + (line - lines.length / 2) * CAPTION_LINE,
  });
  const told = lines.map((text, line) => svg('text', { class: 'tells', ...at(line + 1) }, text));
  return [svg('text', at(0), label), ...told];
}
