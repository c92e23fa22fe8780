import fs from 'node:fs';

const read = (file) => fs.readFileSync(new URL(`../${file}`, import.meta.url), 'utf8');

/** A page in editors/, with the panel's markup in place of the comment that asks for it. */
export function withPanel(page) {
  return read(page).replace('<!-- panel -->', () => read('panel/panel.html'));
}
