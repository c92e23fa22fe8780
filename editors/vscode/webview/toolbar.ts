// The lists in which the user picks what the panel shows.

import type { Choices, Content } from '../src/panel/messages';
import { ANALYSES } from '../src/protocol';
import { byId } from './dom';

const analysis = byId('analysis', HTMLSelectElement);
const solver = byId('solver', HTMLSelectElement);
const order = byId('order', HTMLSelectElement);
const unknowns = byId('unknowns', HTMLSelectElement);

/** Calls `choose` with the first choices, and again whenever they change. */
export function setUpToolbar(choose: (choices: Choices) => void): void {
  const options = Object.entries(ANALYSES).map(([key, title]) => new Option(title, key));
  analysis.append(...options, new Option('No sets', ''));

  const send = (side: string) => {
    const lists = {
      analysis: analysis.value,
      solver: solver.value,
      order: order.value,
      unknowns: side,
    };
    choose(Object.fromEntries(Object.entries(lists).filter(([, value]) => value !== '')));
  };
  let side = '';
  for (const list of [analysis, solver, order, unknowns]) {
    list.addEventListener('change', () => {
      // Each analysis starts with its own usual side, and the edge worklist has no other.
      if (list === unknowns) side = unknowns.value;
      else if (list === analysis || solver.value === 'edge-worklist') side = '';
      send(side);
    });
  }
  send(side);
}

export function updateToolbar({ choices, graph, trace }: Content, drawn: boolean): void {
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
