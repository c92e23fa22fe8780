// The server's custom requests, as docs/protocol.md describes them.

import type { Hover, Position, Range, TextEdit } from 'vscode-languageserver-types';

/** An analysis's key. Only the server knows which there are. */
export type Analysis = string;

/** One of those that `while/analyses` lists. */
export interface Listed {
  key: Analysis;
  symbol: string;
  /** If the document writes it, this is any text of the user's. */
  title: string;
  written?: true;
}

/** The answer to `while/analyses`. */
export interface Listing {
  /** Those that can be shown: the built-in ones, and then the document's own. */
  analyses: Listed[];
  /** All of the document's own, even those with an error. */
  declared?: Listed[];
  /** The notation that the document is read in. */
  notation?: { key: string; title: string };
}

export type Solver = 'kleene' | 'round-robin' | 'worklist' | 'edge-worklist';
export type Order = 'text' | 'flow';
export type Side = 'entry' | 'exit';

export interface Requests {
  'while/flowGraph': { params: { analysis?: Analysis }; result: FlowGraph };
  'while/trace': { params: TraceParams; result: Trace };
  'while/table': { params: { analysis: Analysis }; result: Table };
  'while/export': { params: TraceParams & Export; result: { text: string } };
  'while/hover': { params: Omit<HoverLink, 'textDocument'>; result: Hover | null };
  'while/run': { params: RunParams; result: Run };
  'while/answer': { params: Answer; result: { version: number; edit: TextEdit } };
}

/** The one request that is about no document. */
export interface Exercise {
  params: { analysis: Analysis; seed: number };
  result: { name: string; text: string };
}

/** The command of a hover's links to other analyses. */
export const EXPLAIN = 'while.explain';

/** Its argument. */
export interface HoverLink {
  textDocument: { uri: string };
  position: Position;
  analysis: Analysis;
  label?: number;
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
  /** These two are there if the program has procedures. */
  procedures?: Procedure[];
  interflow?: [call: number, entry: number, exit: number, back: number][];
  /** These two are there in a quiz. There is no count while the program has errors. */
  questions?: Question[];
  count?: { right: number; wrong: number; unanswered: number } | null;
}

export interface Question {
  index: number;
  /** `LV_exit(3)`, or with a context `LV_exit(3)[9,4]`. */
  name: string;
  label: number;
  column: Side | 'kill' | 'gen';
  answer: string;
  verdict: 'unanswered' | 'right' | 'wrong' | 'unreadable' | null;
  message: string | null;
}

export interface Answer {
  /** Its `index`. */
  question: number;
  name: string;
  answer: string;
}

/** The labels of the calls that lead somewhere, such as `9,4`. It may be empty. */
export type CallString = string;

export interface Procedure {
  name: string;
  head: string;
  contexts: CallString[];
}

export interface Block {
  label: number;
  text: string;
  kind: 'statement' | 'test' | 'broken';
  dead: boolean;
  range: Range;
  entry: string | null;
  exit: string | null;
  /** Its place in `procedures`. */
  procedure?: number;
  /** If it has several. `entry` and `exit` are joined over them. */
  contexts?: Record<CallString, Record<Side, string>>;
}

export interface Edge {
  from: number;
  to: number;
  kind: 'next' | 'true' | 'false';
  tells?: string;
  /** What it tells in each context in which it tells anything, if its block has several. */
  contexts?: Record<CallString, string>;
}

export interface TraceParams {
  analysis: Analysis;
  solver?: Solver;
  order?: Order;
  unknowns?: Side;
}

/** A block in one context. Its name is `3[9,4]`, or for the empty call string just `3`. */
export interface ProgramPoint {
  name: string;
  label: number;
  context: CallString;
}

/** A name that is just a label comes as a number. */
export type PointName = string | number;

/** By the names of points. */
export type ByPoint = Record<string, string>;

export interface Trace {
  version: number;
  unknowns: Side;
  equations: ByPoint;
  initial: ByPoint;
  worklist: string[] | null;
  steps: Step[];
  evaluations: number;
  remark?: string;
  /** If the program has procedures. Otherwise each block is one point. */
  points?: ProgramPoint[];
}

export interface Step {
  evaluated: PointName[];
  edge: [PointName, PointName] | null;
  changed: ByPoint;
  worklist: string[] | null;
  /** These three are there if the analysis widens. */
  phase?: 'widening' | 'narrowing';
  jumped?: PointName[];
  notes?: string[];
}

export interface Table {
  version: number;
  heading: string;
  columns: string[];
  /** Each starts with its block's label. */
  rows: string[][];
  /** One for each row, if the program has procedures. */
  points?: ProgramPoint[];
}

export interface Export {
  what: 'table' | 'equations' | 'trace';
  format: 'text' | 'markdown' | 'latex';
}

export interface RunParams {
  analysis?: Analysis;
  /** As they were typed, by the names of variables. */
  inputs: Record<string, string>;
  read: string;
  seed: number;
  maxSteps: number;
}

export interface Run {
  version: number;
  inputs: { name: string; isArray: boolean }[];
  readsInput: boolean;
  isRandom: boolean;
  status: 'ended' | 'failed' | 'waiting' | 'paused';
  message: string | null;
  /** The input that it waits for, unless that is a number to read. */
  lacks: string | null;
  steps: number;
  result: string | null;
  /** The first lines, the number of those that are left out, and the last lines. */
  output: string[];
  omitted: number;
  lastOutput: string[];
  points: RunPoint[];
  /** Before each of the first steps, and after the last. */
  moments: RunMoment[];
}

/** A place that a run comes by. After a `halt` in a procedure it has no label. */
export interface RunPoint {
  name: string | null;
  label: number | null;
  side: Side;
  set: string | null;
  variables: { name: string; fact: string | null; isRead: boolean }[];
}

export interface RunMoment {
  step: number;
  /** Its place in `points`. */
  point: number;
  /** The number of lines so far. */
  printed: number;
  /** These two go by the places of the point's variables. */
  values: (string | null)[];
  outside: number[];
}
