// The context that the user has picked. It is one of a procedure's, and leaves the others as they are.

import type { Content } from './messages';
import type {
  Block,
  CallString,
  Edge,
  FlowGraph,
  Procedure,
  ProgramPoint,
  Trace,
} from './protocol';

export function showContext(context: CallString): string {
  return context === '' ? 'Λ' : `[${context}]`;
}

/** The procedures that have more than one context to pick from. */
export function withSeveralContexts(graph: FlowGraph | undefined): Procedure[] {
  return graph?.procedures?.filter(({ contexts }) => contexts.length > 1) ?? [];
}

/** Undefined also if an edit has done away with it. */
export function pickedContext({ graph, choices }: Content): CallString | undefined {
  const all = withSeveralContexts(graph).flatMap(({ contexts }) => contexts);
  return all.find((context) => showContext(context) === choices.context);
}

/** The graph with the values of one context, at the blocks that have it. */
export function inContext(graph: FlowGraph, context: CallString | undefined): FlowGraph {
  if (context === undefined) return graph;
  const narrowed = new Set(graph.blocks.filter((b) => b.contexts?.[context]).map((b) => b.label));
  const block = (block: Block) => ({ ...block, ...block.contexts?.[context] });
  const edge = <E extends Omit<Edge, 'to'>>(edge: E) =>
    narrowed.has(edge.from) ? { ...edge, tells: edge.contexts?.[context] } : edge;
  const { blocks, edges, leaving } = graph;
  return {
    ...graph,
    blocks: blocks.map(block),
    edges: edges.map(edge),
    leaving: leaving?.map(edge),
  };
}

/** Of a block that has the context, only the point in it. */
export function pointsIn(points: ProgramPoint[], context: CallString | undefined): ProgramPoint[] {
  const narrowed = new Set(points.filter((p) => p.context === context).map((p) => p.label));
  return points.filter((point) => point.context === context || !narrowed.has(point.label));
}

export function pointsOf({ points, initial }: Trace): ProgramPoint[] {
  return points ?? Object.keys(initial).map((name) => ({ name, label: Number(name), context: '' }));
}
