// The state of a solver after some of its steps, replayed from the server's trace.

import type { ByPoint, Side, Step, Trace } from './protocol';

export interface Moment {
  /** How many steps have been taken. */
  steps: number;
  side: Side;
  values: ByPoint;
  /** The old values of the unknowns that the last step changed. */
  before: ByPoint;
  /** The points to mark. A round evaluates them all, so there it is those that changed. */
  evaluated: string[];
  /** The edge that the last step took, in the direction of the flow graph's arrow. */
  edge: number[] | null;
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
  const evaluated = last?.evaluated.map(String) ?? [];
  // The edge worklist solves for exits just when facts flow against the arrows.
  const edge = last?.edge?.map((name) => parseInt(String(name))) ?? null;
  return {
    steps: taken.length,
    side: trace.unknowns,
    values: { ...earlier, ...changed },
    before: Object.fromEntries(Object.entries(earlier).filter(([name]) => name in changed)),
    evaluated: evaluated.filter((name) => !isRound || name in changed),
    edge: edge && trace.unknowns === 'exit' ? edge.reverse() : edge,
    worklist: (last ?? trace).worklist,
    step: last,
  };
}

/** The sign of the widening or narrowing that a step has applied at a point, if it has. */
function operatorAt(step: Step | undefined, name: string): string {
  if (!step?.jumped?.map(String).includes(name)) return '';
  return step.phase === 'widening' ? '∇ ' : 'Δ ';
}

export function markedValue(
  { step, values }: Pick<Moment, 'step' | 'values'>,
  name: string,
): string {
  return operatorAt(step, name) + (values[name] ?? '');
}
