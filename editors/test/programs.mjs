// Programs for the tests of the WebAssembly server, wherever it runs.

import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../scripts/tools.mjs';

/** By their paths in examples/. */
export function examples() {
  const folder = path.join(ROOT, 'examples');
  const files = fs.readdirSync(folder, { recursive: true }).filter((f) => f.endsWith('.while'));
  return files.map((file) => [file, fs.readFileSync(path.join(folder, file), 'utf8')]);
}

/** With as much nesting, and as many operators and digits, as the limits allow, and `more` more. */
export function extremes(more = 0) {
  const [depth, operators, digits] = [256, 1000, 1000].map((limit) => limit + more);
  const nested = (open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);
  return Object.entries({
    'statements in parentheses': nested('(', 'x := 1', ')'),
    loops: nested('while x > 0 do ', 'x := 1', ''),
    branches: nested('if x > 0 then ', 'x := 1', ' else skip'),
    parentheses: `x := ${nested('(', 'a', ')')}`,
    calls: `x := ${nested('f(', 'a', ')')}`,
    not: `assert ${'not '.repeat(operators)}true`,
    minus: `x := ${'- '.repeat(operators)}a`,
    plus: `x := a${' + a'.repeat(operators)}`,
    digits: `x := ${'9'.repeat(digits)}`,
    'all at once': nested(
      'while x > 0 do ',
      `x := ${nested('(', `${'- '.repeat(operators)}a`, ')')}`,
      '',
    ),
  });
}
