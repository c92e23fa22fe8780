// The table of sets.

import { byId, html, members, updateChildren } from '../../panel/dom';
import type { Table } from '../../panel/protocol';

const heading = byId('table-heading', HTMLElement);
const place = byId('table', HTMLElement);
let marked: number | undefined;

export function onLabelClick(goTo: (label: number) => void): void {
  place.addEventListener('click', ({ target }) => {
    if (target instanceof HTMLButtonElement) goTo(Number(target.textContent));
  });
}

export function showTable(table: Table): void {
  const header = (scope: string, child: Node | string) =>
    Object.assign(html('th', '', child), { scope });
  const rows = table.rows.map(([label = '', ...cells]) => {
    const link = html('button', 'place', label);
    link.title = 'Go to this block';
    const row = html(
      'tr',
      '',
      header('row', link),
      ...cells.map((cell) => html('td', '', ...members(cell))),
    );
    row.dataset.row = label;
    return row;
  });
  const head = html('tr', '', ...table.columns.map((name) => header('col', name)));
  heading.textContent = table.heading;
  updateChildren(place, [html('table', '', html('thead', '', head), html('tbody', '', ...rows))]);
}

export function showNoTable(reason: string): void {
  heading.textContent = 'Table of sets';
  updateChildren(place, [html('p', '', reason)]);
}

/** Marks the row of the block that the cursor is in. */
export function markRow(label: number | undefined): void {
  const row = label === undefined ? null : place.querySelector(`[data-row="${label}"]`);
  const moved = label !== marked;
  marked = label;
  place.querySelector('.current')?.classList.remove('current');
  row?.classList.add('current');
  if (moved) row?.scrollIntoView({ block: 'nearest' });
}
