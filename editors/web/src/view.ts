// What is shown of a program, as the parameters that links and the browser's storage hold.

import type { Choices } from '../../panel/messages';
import type { Listed, Order, Side, Solver } from '../../panel/protocol';
import { subjectOf } from '../../panel/subject';

export interface View {
  choices: Choices;
  /** How many of the solver's steps have been taken. */
  steps: number;
}

export const VIEW_PARAMETERS = ['analysis', 'solver', 'order', 'unknowns', 'step', 'context'];

const NO_SETS = 'none';
const SOLVERS: Solver[] = ['kleene', 'round-robin', 'worklist', 'edge-worklist'];
const ORDERS: Order[] = ['text', 'flow'];
const SIDES: Side[] = ['entry', 'exit'];

export function writeView({ choices, steps }: View): URLSearchParams {
  const { analysis = NO_SETS, solver, order, unknowns, context } = choices;
  const step = steps > 0 ? String(steps) : undefined;
  const all = Object.entries({
    analysis,
    context,
    ...(solver && { solver, order, unknowns, step }),
  });
  return new URLSearchParams(all.flatMap(([name, value]) => (value ? [[name, value]] : [])));
}

/** A value that means nothing here is left out, and `ignored` has its parameter's name. */
export function readView(
  parameters: URLSearchParams,
  analyses: Listed[],
  text: string,
): View & { ignored: string[] } {
  const ignored: string[] = [];
  const oneOf = <Word extends string>(name: string, words: Word[]) => {
    const word = words.find((word) => word === parameters.get(name));
    if (!word && parameters.has(name)) ignored.push(name);
    return word;
  };
  const key = oneOf('analysis', [...analyses.map(({ key }) => key), NO_SETS]);
  const analysis = key ?? subjectOf(text, analyses) ?? analyses[0]?.key;
  const solver = oneOf('solver', SOLVERS);
  const order = oneOf('order', ORDERS);
  const unknowns = oneOf('unknowns', SIDES);
  const step = parameters.get('step') ?? '0';
  if (!/^\d+$/.test(step)) ignored.push('step');
  const context = parameters.get('context') ?? undefined;
  if (context !== undefined && !/^(Λ|\[\d+(,\d+)*\])$/.test(context)) ignored.push('context');
  return {
    choices: {
      analysis: analysis === NO_SETS ? undefined : analysis,
      solver,
      order,
      unknowns: solver === 'edge-worklist' ? undefined : unknowns,
      context: ignored.includes('context') ? undefined : context,
    },
    steps: ignored.includes('step') ? 0 : Number(step),
    ignored,
  };
}
