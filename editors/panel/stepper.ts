// The pane under the graph that tells what the solver did in a step.

import type { Trace } from './protocol';
import { pointsOf } from './contexts';
import { byId, html, members } from './dom';
import { markedValue, type Moment } from './moment';
import { words } from './words';

const pane = byId('stepper', HTMLElement);
const equations = byId('equations', HTMLElement);
const worklist = byId('worklist', HTMLElement);

/** The pane is an iteration's or a run's, or else hidden. */
export function showPane(mode: 'iteration' | 'run' | undefined): void {
  pane.hidden = !mode;
  pane.className = mode ?? '';
  if (mode !== 'iteration') equations.replaceChildren();
}

/** What an iteration and a run share: the buttons, the position beside them, and a sentence. */
export function showPosition(position: string, told: string, taken: number, total: number): void {
  byId('position', HTMLElement).textContent = position;
  // A long story is cut short, and its tooltip has all of it.
  byId('story', HTMLElement).replaceChildren(words(told));
  byId('story', HTMLElement).title = told.replaceAll('`', '');
  // A disabled button would drop the keyboard's focus.
  const atEnd = { first: 0, back: 0, forward: total, last: total };
  for (const [id, steps] of Object.entries(atEnd)) {
    byId(id, HTMLButtonElement).ariaDisabled = String(taken === steps);
  }
}

export function showStep(trace: Trace, moment: Moment): void {
  const total = trace.steps.length;
  const unit = trace.worklist ? 'Step' : 'Round';
  const phase = moment.step?.phase ? `: ${moment.step.phase}` : '';
  const position = `${unit} ${moment.steps} of ${total}${phase}`;
  showPosition(position, story(trace, moment), moment.steps, total);

  const items = moment.worklist?.map((item) => html('span', 'item', item)) ?? [];
  worklist.hidden = !moment.worklist;
  worklist.replaceChildren('Worklist', ...(items.length > 0 ? items : [html('em', '', 'empty')]));

  equations.replaceChildren(
    ...pointsOf(trace).map(({ name }) => row(name, trace.equations[name] ?? '', moment)),
  );
  const focus = equations.querySelector('.changed') ?? equations.querySelector('.evaluated');
  focus?.scrollIntoView({ block: 'nearest' });
}

function story(trace: Trace, { steps, before, evaluated }: Moment): string {
  const step = trace.steps[steps - 1];
  if (!step)
    return 'These are the starting values. Press → to take a step. The editor hides the solution until the last one.';
  const changed = pointsOf(trace).flatMap(({ name }) => (name in before ? [name] : []));
  let deed;
  if (step.notes?.length) {
    deed = `${step.notes.join('. ')}.`;
  } else if (step.edge) {
    const [from, to] = step.edge;
    deed = `Facts flow from ${from} to ${to}, whose value ${changed.length > 0 ? 'changes' : 'stays the same'}.`;
  } else if (step.worklist) {
    deed = `Label ${evaluated.join()} is evaluated, and its value ${changed.length > 0 ? 'changes' : 'stays the same'}.`;
  } else {
    const isAll = step.evaluated.length === Object.keys(trace.initial).length;
    const which = isAll ? 'Every label is' : 'One loop and the labels around it are';
    deed = `${which} evaluated. ${changed.length > 0 ? `Changed: ${changed.join(', ')}.` : 'Nothing changes.'}`;
  }
  const next = trace.steps[steps];
  if (next?.phase === 'narrowing' && step.phase === 'widening') {
    return `${deed} All is stable, so narrowing comes next.`;
  }
  if (next) return deed;
  const count = `${trace.evaluations} evaluation${trace.evaluations === 1 ? '' : 's'}`;
  return trace.remark ?? `${deed} Fixpoint reached, in ${count}.`;
}

function row(name: string, equation: string, moment: Moment): HTMLElement {
  const { before, evaluated } = moment;
  const old = before[name];
  const change = old === undefined ? [] : [html('span', 'old', ...members(old), ' → ')];
  const value = html(
    'td',
    '',
    ...change,
    html('span', 'value', ...members(markedValue(moment, name))),
  );
  const element = html('tr', '', html('td', 'equation', equation), value);
  element.classList.toggle('evaluated', evaluated.includes(name));
  element.classList.toggle('changed', old !== undefined);
  return element;
}
