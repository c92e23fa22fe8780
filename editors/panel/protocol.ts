// The server's custom requests, as docs/protocol.md describes them.

import type { Range } from 'vscode-languageserver-types';

/** An analysis's key. Only the server knows which there are. */
export type Analysis = string;

/** One of those that `while/analyses` lists. */
export interface Listed {
  key: Analysis;
  symbol: string;
  title: string;
}

export type Solver = 'kleene' | 'round-robin' | 'worklist' | 'edge-worklist';
export type Order = 'text' | 'flow';
export type Side = 'entry' | 'exit';

export interface Requests {
  'while/flowGraph': { params: { analysis?: Analysis }; result: FlowGraph };
  'while/trace': { params: TraceParams; result: Trace };
  'while/table': { params: { analysis: Analysis }; result: Table };
  'while/export': { params: TraceParams & Export; result: { text: string } };
}

export interface FlowGraph {
  version: number;
  quiz: boolean;
  hasErrors: boolean;
  blocks: Block[];
  edges: Edge[];
  /** The edges that end the program. */
  leaving?: Omit<Edge, 'to'>[];
  init: number | null;
  final: number[];
}

export interface Block {
  label: number;
  text: string;
  kind: 'statement' | 'test' | 'broken';
  dead: boolean;
  range: Range;
  entry: string | null;
  exit: string | null;
}

export interface Edge {
  from: number;
  to: number;
  kind: 'next' | 'true' | 'false';
  tells?: string;
}

export interface TraceParams {
  analysis: Analysis;
  solver?: Solver;
  order?: Order;
  unknowns?: Side;
}

export type ByLabel = Record<string, string>;

export interface Trace {
  version: number;
  unknowns: Side;
  equations: ByLabel;
  initial: ByLabel;
  worklist: string[] | null;
  steps: Step[];
  evaluations: number;
  remark?: string;
}

export interface Step {
  evaluated: number[];
  edge: [number, number] | null;
  changed: ByLabel;
  worklist: string[] | null;
  /** These three are there if the analysis widens. */
  phase?: 'widening' | 'narrowing';
  jumped?: number[];
  notes?: string[];
}

export interface Table {
  version: number;
  heading: string;
  columns: string[];
  /** Each starts with its block's label. */
  rows: string[][];
}

export interface Export {
  what: 'table' | 'equations' | 'trace';
  format: 'text' | 'markdown' | 'latex';
}
