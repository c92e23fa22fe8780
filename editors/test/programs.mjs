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

/** Written analyses with a rule that is as deep as its 200 words and signs allow, and `more` more. */
export function deepRules(more = 0) {
  const nested = (depth, open, inner, close) =>
    open.repeat(depth + more) + inner + close.repeat(depth + more);
  const rule = (set) => `analysis A: forward, union over Var\n//@ any -> ${set}`;
  const value = (condition) => `domain A: Z is ${condition}\n//@ Z * Z = top`;
  return Object.entries({
    'a set in parentheses': rule(nested(98, '(', 'S', ')')),
    'not in a rule': rule(`if ${nested(192, 'not ', 'input', '')} then reads else S`),
    'if in a rule': rule(nested(39, 'if input then S else ', 'reads', '')),
    unions: rule(nested(98, 'S ∪ ', 'reads', '')),
    'a condition in parentheses': value(nested(96, '(', 'n = 0', ')')),
    'not in a condition': value(nested(192, 'not ', 'n = 0', '')),
  }).map(([name, rules]) => [name, `//@ ${rules}\nread x; y := x * 0; print y`]);
}
