// The state of a solver after some of its steps, replayed from the server's trace.

import type { ByLabel, Side, Trace } from './protocol';

export interface Moment {
  /** How many steps have been taken. */
  steps: number;
  side: Side;
  values: ByLabel;
  /** The old values of the unknowns that the last step changed. */
  before: ByLabel;
  /** The labels to point at. A round evaluates them all, so there it is those that changed. */
  evaluated: number[];
  /** The edge that the last step took, in the direction of the flow graph's arrow. */
  edge: [number, number] | null;
  worklist: string[] | null;
}

export function momentAfter(trace: Trace, steps: number): Moment {
  const taken = trace.steps.slice(0, steps);
  const last = taken.at(-1);
  const earlier = { ...trace.initial };
  for (const step of taken.slice(0, -1)) Object.assign(earlier, step.changed);
  const changed = last?.changed ?? {};
  const isRound = trace.worklist === null;
  // The edge worklist solves for exits just when facts flow against the arrows.
  const edge = last?.edge ?? null;
  return {
    steps: taken.length,
    side: trace.unknowns,
    values: { ...earlier, ...changed },
    before: Object.fromEntries(Object.entries(earlier).filter(([label]) => label in changed)),
    evaluated: (last?.evaluated ?? []).filter((label) => !isRound || label in changed),
    edge: edge && trace.unknowns === 'exit' ? [edge[1], edge[0]] : edge,
    worklist: (last ?? trace).worklist,
  };
}
