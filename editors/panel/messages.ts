// What the panel and its host say to each other.

import type { Analysis, Answer, FlowGraph, Listed, Order, Side, Solver, Trace } from './protocol';

/** What the user has picked. Without a solver the graph shows the solution. */
export interface Choices {
  analysis?: Analysis;
  solver?: Solver;
  order?: Order;
  unknowns?: Side;
  /** As it is shown: `[9,4]` or `Λ`. Without one, all are shown. */
  context?: string;
}

/** All that the panel draws. */
export interface Content {
  uri: string;
  choices: Choices;
  analyses?: Listed[];
  /** In words, for the page around the panel. */
  notation?: string;
  /** The chosen analysis has an error, so the graph has no sets. */
  isWithheld?: boolean;
  graph?: FlowGraph;
  trace?: Trace;
  /** Why the graph, its sets or the trace are missing. */
  refusal?: string;
}

export type FromPanel =
  | { type: 'choose'; choices: Choices }
  /** With each drawing. While a solver has steps left, nothing else may show where it ends. */
  | { type: 'stepping'; isStepping: boolean }
  | { type: 'goTo'; label: number }
  | { type: 'answer'; answer: Answer }
  | { type: 'copy' }
  | { type: 'save'; svg: string };
