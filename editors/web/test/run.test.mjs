// Running a program, and stepping through the run.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { linkTo, usePlayground } from './playground.mjs';

const open = usePlayground();

const FACTORIAL = 'f := 0;\nf := 1;\nwhile n > 1 do\n  f := f * n;\n  n := n - 1;\nprint f';

async function run(text, view = '') {
  const site = await open(linkTo(text) + view);
  await site.at('.block').first().waitFor();
  await site.click('Run');
  return site;
}

async function answer(site, name, typed) {
  await site.at(`#inputs [name="${name}"]:focus`).waitFor();
  await site.type(`${typed}\n`);
}

test('it asks for each input, and shows the output', async () => {
  const site = await run('read k; print a + b, "<b>"; print k');
  await answer(site, 'numbers to read', '-7');
  await answer(site, 'a', '20');
  await answer(site, 'b', 'x');
  await site.at('#story', 'The input x is not an integer').waitFor();
  await site.press('Backspace');
  await answer(site, 'b', '-10');
  await site.expectAll('#output > *', ['10 <b>', '-7']);
  await site.at('#story', 'has ended').waitFor();
});

test('each step has the store beside the facts, and the output so far', async () => {
  const site = await run(FACTORIAL);
  await answer(site, 'n', '4');
  await site.expectAll('#output > *', ['24']);
  await site.expectAll('#position', ['Step 13 of 13']);
  await site.click('First step');
  await site.press('ArrowRight');
  await site.expectAll('#store td', ['f = 0', 'dead', 'n = 4', 'live']);
  await site.expectAll('#output > *', ['nothing yet']);
  await site.press('ArrowRight', 'ArrowRight');
  await site.expectAll('.block.evaluated .code', ['f := f * n']);
  await site.expectAll('#store .evaluated td:first-child', ['f = 1', 'n = 4']);
  assert.equal(await site.at('.edge.active').getAttribute('data-edge'), '3 4');

  await site.at('#analysis').selectOption('interval');
  await site.expectAll('#store td', ['f = 1', '[1,+∞]', 'n = 4', '[2,+∞]']);
  await site.at('#analysis').selectOption('rd');
  await site.expectAll('#facts div', ['{(f,2), (f,4), (n,?), (n,5)}']);
});

test('an edit runs it again with the same inputs, and a failure is told', async () => {
  const site = await run('print 12 / n');
  await answer(site, 'n', '4');
  await site.expectAll('#output > *', ['3']);
  await site.replaceText('print 1; print 12 / (n - 4)');
  await site.expectAll('#story', ['The run fails at 2: division by zero.']);
  await site.replaceText('print 12 /');
  await site.expectAll('#story', ['The program has errors: mend them first.']);
});

test('an endless loop is stopped, and the analyser answers again', async () => {
  // Each step is slow, so that the limit on steps is far away.
  const site = await run(
    'x := 3;\nfor i := 1 to 14 do x := x * x;\nwhile true do\n  y := x * x;\n  print i',
  );
  await site.at('#story', 'It is running').waitFor();
  await site.click('Stop');
  await site.at('#story', 'It is stopped').waitFor();
  await site.at('#output div').first().waitFor();
  await site.replaceText('print 5');
  await site.expectAll('#output > *', ['5']);
});

test('a run and an iteration take turns in the pane', async () => {
  const site = await run('print 1', '&solver=kleene');
  await site.expectAll('#output > *', ['1']);
  await site.expectValue('#solver', '');
  await site.at('#solver').selectOption('worklist');
  await site.expectAll('#position', ['Step 0 of 1']);
  assert.equal(await site.at('#machine').isVisible(), false);
  await site.click('Run');
  await site.at('#machine').waitFor();
  await site.click('Close the run');
  await site.at('#stepper').waitFor({ state: 'hidden' });
});

test('another program is not run unasked, and gets no solver of the last one', async () => {
  const site = await run('print 1');
  await site.expectAll('#output > *', ['1']);
  await site.at('#programs').selectOption('example/factorial.while');
  await site.at('#stepper').waitFor({ state: 'hidden' });
  await site.at('#solver').selectOption('kleene');
  await site.at('#stepper').waitFor();
  await site.at('#programs').selectOption('example/optimise.while');
  await site.at('.hint', 'live').first().waitFor();
  await site.expectValue('#solver', '');
});
