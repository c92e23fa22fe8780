// The lists in which the user picks what the panel shows.

import { byId } from './dom';
import type { Choices, Content } from './messages';

const analysis = byId('analysis', HTMLSelectElement);
const solver = byId('solver', HTMLSelectElement);
const order = byId('order', HTMLSelectElement);
const unknowns = byId('unknowns', HTMLSelectElement);

export class Toolbar {
  /** Empty until the user has picked a side. */
  private side = '';

  /** Calls `choose` whenever the choices change. */
  constructor(choose: (choices: Choices) => void) {
    for (const list of [analysis, solver, order, unknowns]) {
      list.addEventListener('change', () => {
        // Each analysis starts with its own usual side, and the edge worklist has no other.
        if (list === unknowns) this.side = unknowns.value;
        else if (list === analysis || solver.value === 'edge-worklist') this.side = '';
        const lists = {
          analysis: analysis.value,
          solver: solver.value,
          order: order.value,
          unknowns: this.side,
        };
        choose(Object.fromEntries(Object.entries(lists).filter(([, value]) => value !== '')));
      });
    }
  }

  set(choices: Choices): void {
    analysis.value = choices.analysis ?? '';
    solver.value = choices.solver ?? '';
    order.value = choices.order ?? 'text';
    this.side = choices.unknowns ?? '';
  }

  /** Leaves the list of analyses alone unless it differs, as it may be open. */
  list({ analyses, choices }: Content): void {
    if (!analyses) return;
    const options = [...analyses, { key: '', title: 'No sets' }];
    const keys = Array.from(analysis.options, (option) => option.value);
    if (keys.join() === options.map(({ key }) => key).join()) return;
    analysis.replaceChildren(...options.map(({ key, title }) => new Option(title, key)));
    analysis.value = choices.analysis ?? '';
  }

  update({ choices, graph, trace }: Content, drawn: boolean): void {
    const quiz = graph?.quiz ?? false;
    const hasSets = !quiz && choices.analysis !== undefined;
    analysis.disabled = quiz;
    solver.disabled = !hasSets;
    unknowns.disabled = choices.solver === 'edge-worklist';
    if (trace) unknowns.value = trace.unknowns;
    byId('copy', HTMLButtonElement).disabled = !hasSets;
    byId('save', HTMLButtonElement).disabled = !drawn;
    byId('zoom', HTMLElement).hidden = !drawn;
  }
}
