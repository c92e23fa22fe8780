// The pane under the graph during a run: where it is, the store beside the facts, and the output.

import { byId, html, members } from './dom';
import { sentence } from './errors';
import type { Run, RunMoment, RunPoint } from './protocol';
import { showPosition } from './stepper';

const store = byId('store', HTMLElement);
const facts = byId('facts', HTMLElement);
const output = byId('output', HTMLElement);

/** A text says why there is no run. `symbol` is that of the analysis. */
export function showRun(run: Run | string, index: number, isGoing: boolean, symbol: string): void {
  byId('stop', HTMLButtonElement).hidden = !isGoing;
  const moment = typeof run === 'string' ? undefined : run.moments[index];
  const point = typeof run === 'string' ? undefined : moment && run.points[moment.point];
  byId('machine', HTMLElement).hidden = !point;
  if (typeof run === 'string' || !moment || !point) {
    showPosition('', typeof run === 'string' && run ? sentence(run) : '', 0, 0);
    return;
  }
  const last = run.moments.length - 1;
  const told = index === last ? outcome(run, point, isGoing) : nextStep(run, index, point);
  showPosition(`Step ${count(moment.step)} of ${count(run.steps)}`, told, index, last);
  showStore(point, moment, symbol);
  const lines = linesOf(run, moment.printed);
  if (index === last && run.result !== null) lines.push(html('div', '', `returns ${run.result}`));
  output.replaceChildren(...(lines.length > 0 ? lines : [html('em', '', 'nothing yet')]));
  if (index === last && run.status === 'ended' && lines.length === 0) {
    output.replaceChildren(html('em', '', 'nothing is printed'));
  }
  const pane = output.parentElement;
  pane?.scrollTo({ top: pane.scrollHeight });
}

function outcome(
  { status, message, isRandom }: Run,
  { label }: RunPoint,
  isGoing: boolean,
): string {
  if (status === 'waiting') return `${sentence(message ?? '')} Type it above, and press Enter.`;
  if (status === 'failed') return `The run fails at ${label ?? 'its end'}: ${message ?? ''}.`;
  if (status === 'paused') {
    return isGoing
      ? 'It is running, and may loop for ever.'
      : 'It is stopped before its end. "Run again" goes on until you press Stop.';
  }
  const next = isRandom
    ? 'Run it again for other unknown values.'
    : 'Go back to step through the run.';
  return `The program has ended. ${next}`;
}

function nextStep({ moments }: Run, index: number, { name, variables }: RunPoint): string {
  const read = variables.filter(({ isRead }) => isRead).map(({ name }) => `\`${name}\``);
  const told = `Next is ${name ?? 'the end'}${read.length > 0 ? `, which reads ${read.join(', ')}` : ''}.`;
  const skips = moments[index + 1]?.step !== index + 1;
  return skips ? `${told} The later steps are not kept, only the last.` : told;
}

function showStore(point: RunPoint, { values, outside }: RunMoment, symbol: string): void {
  const heading = `${symbol} at the ${point.side} of ${point.name ?? ''}`;
  const hasFacts = point.variables.some(({ fact }) => fact !== null);
  const header = ['Store', ...(hasFacts ? [heading] : [])].map((text) => html('th', '', text));
  const rows = point.variables.map(({ name, fact, isRead }, index) => {
    const value = values[index] ?? html('em', '', 'no value');
    const said = outside.includes(index) ? html('strong', 'wrong', `${fact ?? ''} ✗`) : fact;
    const cells = [
      html('td', '', `${name} = `, value),
      ...(hasFacts ? [html('td', '', said ?? '')] : []),
    ];
    return html('tr', isRead ? 'evaluated' : '', ...cells);
  });
  store.replaceChildren(html('tr', '', ...header), ...rows);
  // Expressions and definitions belong to no one variable.
  const set = hasFacts ? null : point.set;
  facts.replaceChildren(
    ...(set === null ? [] : [html('h3', '', heading), html('div', '', ...members(set))]),
  );
}

function linesOf({ output, omitted, lastOutput }: Run, printed: number): HTMLElement[] {
  const line = (text: string) => html('div', '', text);
  if (printed <= output.length) return output.slice(0, printed).map(line);
  const gap = omitted > 0 ? [html('em', '', `${count(omitted)} more lines`)] : [];
  return [...output.map(line), ...gap, ...lastOutput.map(line)];
}

function count(number: number): string {
  return number.toLocaleString('en');
}
