// The lists in which the user picks what the panel shows.

import type { Choices, Content } from './messages';
import type { Listed } from './protocol';
import { byId } from './dom';

const analysis = byId('analysis', HTMLSelectElement);
const solver = byId('solver', HTMLSelectElement);
const order = byId('order', HTMLSelectElement);
const unknowns = byId('unknowns', HTMLSelectElement);

/** Calls `choose` whenever the choices change. */
export function setUpToolbar(choose: (choices: Choices) => void): void {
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
}

/** Leaves the list alone unless it differs, as it may be open. */
function listAnalyses(analyses: Listed[], picked = ''): void {
  const options = [...analyses, { key: '', title: 'No sets' }];
  const keys = Array.from(analysis.options, (option) => option.value);
  if (keys.join() === options.map(({ key }) => key).join()) return;
  analysis.replaceChildren(...options.map(({ key, title }) => new Option(title, key)));
  analysis.value = picked;
}

export function updateToolbar({ analyses, choices, graph, trace }: Content, drawn: boolean): void {
  if (analyses) listAnalyses(analyses, choices.analysis);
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
