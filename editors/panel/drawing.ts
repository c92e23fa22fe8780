// The flow graph as SVG: cards and arrows, between a start and an end.

import type { Block, FlowGraph, Side, Trace } from './protocol';
import { Card, type Values } from './card';
import { svg } from './dom';
import type { Arrow, Graphviz, Layout, Point, Route } from './layout';
import type { Moment } from './moment';

const START = { id: 'start', width: 48, height: 20 };
const END = { id: 'end', width: 48, height: 20 };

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
    const layout = await graphviz.layOut([START, ...boxes, END], arrows(graph));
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
  if (moment) return { [moment.side]: moment.values[block.label] };
  return { entry: block.entry ?? undefined, exit: block.exit ?? undefined };
}

function everyValue(
  { label, entry, exit }: Block,
  trace: Trace | undefined,
): Record<Side, string[]> {
  if (!trace) return { entry: entry === null ? [] : [entry], exit: exit === null ? [] : [exit] };
  const stages = [trace.initial, ...trace.steps.map((step) => step.changed)];
  return { entry: [], exit: [], [trace.unknowns]: stages.flatMap((values) => values[label] ?? []) };
}

function arrows({ blocks, edges, init, final }: FlowGraph): Arrow[] {
  const inner = edges.map(({ from, to, kind }) => ({
    from: String(from),
    to: String(to),
    label: kind === 'next' ? '' : kind,
  }));
  // A test leaves the program by the outcome that has no edge.
  const leaving = final.map((from) => {
    const isTest = blocks.some((block) => block.label === from && block.kind === 'test');
    const taken = edges.filter((edge) => edge.from === from).map((edge) => edge.kind);
    const outcomes = isTest
      ? (['true', 'false'] as const).filter((kind) => !taken.includes(kind))
      : [];
    return { from: String(from), to: END.id, label: outcomes.join(', ') };
  });
  return [{ from: START.id, to: String(init ?? END.id), label: '' }, ...inner, ...leaving];
}

function drawEnd({ id, width, height }: typeof START): SVGGElement {
  const text = svg('text', { x: width / 2, y: 14 }, id);
  return svg('g', { class: 'terminal' }, svg('rect', { width, height, rx: height / 2 }), text);
}

function drawRoute({ from, to, label, curve, tip, labelAt }: Route, active: boolean): SVGGElement {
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
    ...(labelAt ? [svg('text', { x: labelAt.x + 3, y: labelAt.y + 4 }, label)] : []),
  );
}
