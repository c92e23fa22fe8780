// The table of sets.

import { pointsIn } from '../../panel/contexts';
import { byId, html, members, updateChildren } from '../../panel/dom';
import type { CallString, Table } from '../../panel/protocol';

const heading = byId('table-heading', HTMLElement);
const place = byId('table', HTMLElement);
let marked: number | undefined;

export function onLabelClick(goTo: (label: number) => void): void {
  place.addEventListener('click', ({ target }) => {
    if (target instanceof HTMLButtonElement) goTo(Number(target.closest('tr')?.dataset.row));
  });
}

/** A block that has this context keeps only its row for it. */
export function showTable(table: Table, context: CallString | undefined): void {
  const header = (scope: string, child: Node | string) =>
    Object.assign(html('th', '', child), { scope });
  const shown = new Set(pointsIn(table.points ?? [], context));
  const rows = table.rows.flatMap(([label = '', ...cells], index) => {
    const point = table.points?.[index];
    if (point && !shown.has(point)) return [];
    const link = html('button', 'place', label);
    link.title = 'Go to this block';
    const row = html(
      'tr',
      '',
      header('row', link),
      ...cells.map((cell) => html('td', '', ...members(cell))),
    );
    row.dataset.row = String(point?.label ?? label);
    return [row];
  });
  const head = html('tr', '', ...table.columns.map((name) => header('col', name)));
  heading.textContent = table.heading;
  place.style.minHeight = '';
  updateChildren(place, [html('table', '', html('thead', '', head), html('tbody', '', ...rows))]);
}

/** If the table is expected back soon, its room is kept, so that the page stays still. */
export function showNoTable(reason: string, isExpected = false): void {
  place.style.minHeight = isExpected ? `${place.offsetHeight}px` : '';
  heading.textContent = 'Table of sets';
  updateChildren(place, [html('p', '', reason)]);
}

/** Marks the rows of the block that the cursor is in. */
export function markRow(label: number | undefined): void {
  const rows = label === undefined ? [] : place.querySelectorAll(`[data-row="${label}"]`);
  const moved = label !== marked;
  marked = label;
  for (const row of place.querySelectorAll('.current')) row.classList.remove('current');
  for (const row of rows) row.classList.add('current');
  if (moved) rows[0]?.scrollIntoView({ block: 'nearest' });
}
