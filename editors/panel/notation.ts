// What both editors say of the notation that a program is read in.

import type { Listing } from './protocol';

export const NOTATION_HELP =
  'The program is read by the rules of this notation. To choose another, write a line such as ' +
  '"//@ notation: textbook". There are textbook, c, python and pascal.';

export function notationLabel({ notation }: Listing): string {
  return notation ? `Notation: ${notation.title}` : '';
}
