// The highlighting, through the tokenizer that VS Code uses.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const require = createRequire(import.meta.url);
await oniguruma.loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => require('../syntaxes/while.tmLanguage.json'),
}).loadGrammar('source.while');

/** Checks that the pieces of `text` with this scope are just the `expected` ones. */
function check(scope, text, expected) {
  const found = [];
  let state = textmate.INITIAL;
  for (const line of text.split('\n')) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    const scoped = tokens.filter(({ scopes }) => scopes.at(-1).startsWith(scope));
    found.push(...scoped.map((token) => line.slice(token.startIndex, token.endIndex).trim()));
    state = ruleStack;
  }
  assert.deepEqual(found, expected);
}

test('no kind of comment hides the code after it', () => {
  check('variable', 'a // x\nb # x\nc -- x\n/* x\nx */ d (* x *) e {- x -} f', [...'abcdef']);
  check('comment', 'x := a--b', []);
  check('comment', 'print "// no"', []);
});

test('labels in every spelling', () => {
  const label = 'entity.name.tag';
  check(label, '[skip]^1; [skip]^{2}; [skip]³; [skip]4; [skip] [5]', [
    '^1',
    '^{2}',
    '³',
    '4',
    '[5]',
  ]);
  check(label, 'x := 1; (6)\nif y > x then (7) // why\nx := y (8)', ['(6)', '(7)', '(8)']);
  check(label, 'x := (1)\nx := y * (2)\nprint (3)\nwrite(4)', []);
});

test('keywords in any case, but not inside names', () => {
  check('keyword.control', "WHILE do' Do iffy := größe_if od", ['WHILE', 'Do', 'od']);
  check('variable', "y₁ := x' + größe", ['y₁', "x'", 'größe']);
});

test('words for input and output are names where they are used as such', () => {
  check('support.function', 'input x; x := read; print x', ['input', 'read', 'print']);
  check('variable', 'output := input + end', ['output', 'input', 'end']);
});

test('numbers of lines, places, and what jumps name', () => {
  const label = 'entity.name.tag';
  check(label, '1: x = 1\n 2. L: goto (1)\n(3) if x goto L\n4 skip', [
    '1:',
    '2.',
    'L',
    '1',
    '(3)',
    'L',
    '4',
  ]);
  check(label, 'x : int;\nif x: y = 1\nelse: y := 2', []);
  check('storage.type', 'x : int; L: y := 1; const c = low', ['int', 'const']);
});

test('the words of loops and jumps are names where they are used as such', () => {
  const keyword = 'keyword.control';
  check(keyword, 'for i := 9 downto 1 step 2 do break; return i', [
    'for',
    'downto',
    'step',
    'do',
    'break',
    'return',
  ]);
  check(keyword, 'step := to + halt; return[0] := 1; goto := for; break++', []);
  check('comment', '% why\nx := a % b', ['% why']);
});

test('mathematical operators', () => {
  check('keyword.operator', 'x ← a × b − 1; assert ¬(x ≤ 1) ∧ x ≠ 2', [...'←×−¬≤∧≠']);
});

test('a directive or a claim is known by its shape, whatever its name', () => {
  const text = '//@ some-new: none\n//@ other: x, y\n//@ NEW_exit(3) = {x}\n//@ NEW₃ = ?';
  check('keyword.control.directive', text, ['//@', 'some-new', '//@', 'other', '//@', '//@']);
  check('entity.name.function', text, ['NEW_exit', 'NEW']);
  check('variable', text, ['x', 'y', 'x']);
});

test('directives and claims', () => {
  check('keyword.control.directive', '//@ quiz\n// quiz', ['//@', 'quiz']);
  check('support.constant', '//@ live-at-exit: none\n//@ allow: dead-assignment', [
    'none',
    'dead-assignment',
  ]);
  check('entity.name.function', '//@ LV_exit(3) = {x}\n//@ ae_in(2) = ?', ['LV_exit', 'ae_in']);
  check('variable', '//@ live-at-exit: x, y // z\n//@ CP_3 = {a=top}', ['x', 'y', 'a']);
});

test('procedures and calls, whose words are names where they are used as such', () => {
  const text =
    'proc fib(val z, u, res v) is¹ [call fib(z, 0, v)]⁴₅ end⁸; [call p]^6_7; x := f(y) + 1';
  check('keyword.control', text, ['proc', 'is', 'call', 'end', 'call']);
  check('storage.modifier', text, ['val', 'res']);
  check('entity.name.function', text, ['fib', 'fib', 'p', 'f']);
  check('entity.name.tag', text, ['¹', '⁴₅', '⁸', '^6_7']);
  check('keyword.control', 'proc p is skip endp', ['proc', 'is', 'skip', 'endp']);
  const names = 'call := val + is; if proc then print is; is := res * (fun)';
  check('variable', names, ['call', 'val', 'is', 'proc', 'is', 'is', 'res', 'fun']);
});

test('the rules of a written analysis', () => {
  const text = `//@ analysis DA "a // b": forward, union over Var
//@   read x -> S ∪ vars(a) // if
//@ domain D: Z is n = 0
//@   Z + Z = top`;
  const keywords = 'analysis forward union over read domain is';
  check('keyword.control.while', text, keywords.split(' '));
  check('keyword.operator', text, ['->', '∪', '=', '+', '=']);
  check('entity.name', text, ['DA', 'Var', 'vars', 'D']);
  check('string', text, ['"a // b"']);
  check('comment', text, ['// if']);
});
