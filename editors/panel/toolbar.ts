// The lists in which the user picks what the panel shows.

import { pickedContext, showContext, withSeveralContexts } from './contexts';
import { byId } from './dom';
import type { Choices, Content } from './messages';
import { symbolIn } from './question-card';

const analysis = byId('analysis', HTMLSelectElement);
const solver = byId('solver', HTMLSelectElement);
const order = byId('order', HTMLSelectElement);
const unknowns = byId('unknowns', HTMLSelectElement);
const context = byId('context', HTMLSelectElement);

export class Toolbar {
  /** The analysis, which may be one of a program whose list has not come yet. */
  private key = '';
  /** Empty until the user has picked a side. */
  private side = '';
  /** What the list of contexts was made from. */
  private listed = '';
  /** What the list of analyses was made from, with the one to show. */
  private offered = '';

  /** Calls `choose` whenever the choices change. */
  constructor(choose: (choices: Choices) => void) {
    for (const list of [analysis, solver, order, unknowns, context]) {
      list.addEventListener('change', () => {
        if (list === analysis) this.key = analysis.value;
        // Each analysis starts with its own usual side, and the edge worklist has no other.
        if (list === unknowns) this.side = unknowns.value;
        else if (list === analysis || solver.value === 'edge-worklist') this.side = '';
        const lists = {
          analysis: this.key,
          solver: solver.value,
          order: order.value,
          unknowns: this.side,
          context: context.value,
        };
        choose(Object.fromEntries(Object.entries(lists).filter(([, value]) => value !== '')));
      });
    }
  }

  set(choices: Choices): void {
    analysis.value = this.key = choices.analysis ?? '';
    this.offered = '';
    solver.value = choices.solver ?? '';
    order.value = choices.order ?? 'text';
    this.side = choices.unknowns ?? '';
  }

  /** As if the user had picked "Solution". */
  leaveSolver(): void {
    if (solver.value === '') return;
    solver.value = '';
    solver.dispatchEvent(new Event('change'));
  }

  /** Leaves the list of analyses alone unless it differs, as it may be open. */
  list({ analyses, choices, graph }: Content): void {
    if (!analyses) return;
    // In a quiz the list cannot be changed, and names what is asked for.
    const name = graph?.questions?.[0]?.name;
    const asked = analyses.find(({ symbol }) => name && symbol === symbolIn(name))?.key;
    const offered = JSON.stringify([analyses, choices.analysis, asked]);
    if (offered === this.offered) return;
    this.offered = offered;
    const own = Object.assign(document.createElement('optgroup'), { label: 'In this file' });
    const builtIn = [];
    for (const { key, symbol, title, written } of analyses) {
      if (written) own.append(new Option(title === symbol ? title : `${symbol}: ${title}`, key));
      else builtIn.push(new Option(title, key));
    }
    const options = [...(own.firstChild ? [own] : []), ...builtIn, new Option('No sets', '')];
    const isSame =
      options.length === analysis.children.length &&
      options.every((option, index) => option.isEqualNode(analysis.children.item(index)));
    if (!isSame) analysis.replaceChildren(...options);
    if (this.key !== (choices.analysis ?? '')) this.side = choices.unknowns ?? '';
    this.key = choices.analysis ?? '';
    analysis.value = asked ?? this.key;
  }

  update(content: Content, drawn: boolean): void {
    const { choices, graph, trace } = content;
    const quiz = graph?.quiz ?? false;
    const hasSets = !quiz && choices.analysis !== undefined;
    analysis.disabled = quiz;
    solver.disabled = !hasSets;
    unknowns.disabled = choices.solver === 'edge-worklist';
    if (trace) unknowns.value = trace.unknowns;
    byId('copy', HTMLButtonElement).disabled = !hasSets || content.isWithheld === true;
    byId('save', HTMLButtonElement).disabled = !drawn;
    byId('zoom', HTMLElement).hidden = !drawn;
    context.disabled = !hasSets;
    this.listContexts(content);
  }

  /** This list too is left alone unless it differs. */
  private listContexts(content: Content): void {
    const procedures = withSeveralContexts(content.graph);
    const listed = JSON.stringify(procedures);
    if (listed !== this.listed) {
      this.listed = listed;
      const options = procedures.flatMap(({ name, contexts }) =>
        contexts.map(showContext).map((shown) => new Option(`${name} in ${shown}`, shown)),
      );
      context.replaceChildren(new Option('All contexts', ''), ...options);
    }
    const picked = pickedContext(content);
    const wanted = picked === undefined ? '' : showContext(picked);
    if (context.value !== wanted) context.value = wanted;
    context.hidden = procedures.length === 0;
  }
}
