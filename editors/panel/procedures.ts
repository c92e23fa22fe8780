// What procedures add to the drawing: a frame around each, and the arrows between them.

import { LINE_HEIGHT, measure, shorten } from './card';
import { showContext } from './contexts';
import { svg } from './dom';
import type { Area, Arrow, Group } from './layout';
import type { Block, CallString, FlowGraph, Procedure } from './protocol';

const PADDING = 10;

export class Frame {
  readonly group: Group;
  /** Which of its contexts are shown, if it has several. */
  private readonly remark: string | undefined;

  constructor(
    private readonly procedure: Procedure,
    blocks: Block[],
    picked: CallString | undefined,
  ) {
    const { head, contexts } = procedure;
    if (contexts.length > 1) {
      const isOwn = picked !== undefined && contexts.includes(picked);
      this.remark = isOwn ? `context ${showContext(picked)}` : `all ${contexts.length} contexts`;
    }
    this.group = {
      members: blocks.map(({ label }) => String(label)),
      width: Math.ceil(Math.max(...[shorten(head), this.remark ?? ''].map(measure))),
      height: LINE_HEIGHT * (this.remark ? 2 : 1),
    };
  }

  draw({ x, y, width, height }: Area): SVGGElement {
    const { name, head } = this.procedure;
    const at = (line: number) => ({ x: x + PADDING, y: y + 2 + line * LINE_HEIGHT });
    return svg(
      'g',
      { class: 'procedure', 'data-procedure': name },
      svg('title', {}, head),
      svg('rect', { x, y, width, height, rx: 8 }),
      svg('text', { class: 'head', ...at(1) }, shorten(head)),
      ...(this.remark ? [svg('text', { class: 'contexts', ...at(2) }, this.remark)] : []),
    );
  }
}

export function framesOf(
  { procedures = [], blocks }: FlowGraph,
  picked: CallString | undefined,
): Frame[] {
  const within = (index: number) => blocks.filter(({ procedure }) => procedure === index);
  return procedures.map((procedure, index) => new Frame(procedure, within(index), picked));
}

export function callArrows({ interflow = [] }: FlowGraph): Arrow[] {
  return interflow.flatMap(([call, entry, exit, back]): Arrow[] => [
    { from: String(call), to: String(entry), label: '', kind: 'call' },
    { from: String(exit), to: String(back), label: '', kind: 'return' },
  ]);
}

/** The arrows in and out of a context's procedure, but for those of the call that makes it. */
export function callsOutside(graph: FlowGraph, context: CallString | undefined): Set<string> {
  const { interflow = [] } = graph;
  const last = context?.split(',').at(-1);
  const [, own] = interflow.find(([call]) => String(call) === last) ?? [];
  const others = interflow.filter(([call, entry]) => entry === own && String(call) !== last);
  return new Set(
    others.flatMap(([call, entry, exit, back]) => [`${call} ${entry}`, `${exit} ${back}`]),
  );
}
