// The state of a solver after some of its steps, replayed from the server's trace.

import type { ByLabel, Side, Step, Trace } from './protocol';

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
  /** The step that has led here. */
  step: Step | undefined;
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
    step: last,
  };
}

/** The sign of the widening or narrowing that a step has applied at a label, if it has. */
export function operatorAt(step: Step | undefined, label: number): string {
  if (!step?.jumped?.includes(label)) return '';
  return step.phase === 'widening' ? '∇ ' : 'Δ ';
}

export function markedValue({ step, values }: Moment, label: number): string {
  return operatorAt(step, label) + (values[label] ?? '');
}
