// When the server fails. Here it has little memory, so that a large program really ends it.

import { test } from 'node:test';
import { linkTo, usePlayground } from './playground.mjs';

const PAGES_OF_64_KIB = 512;
const open = usePlayground(`--js-flags=--wasm-max-mem-pages=${PAGES_OF_64_KIB}`);
const PROGRAM = 'x := 1;\nx := 2;\nprint x';

test('after a crash the server starts again, with the text as it is', async () => {
  const site = await open(linkTo(PROGRAM));
  await site.expectAll('#findings .excerpt', ['x := 1']);
  const worker = site.page.workers().find((worker) => worker.url().includes('/worker-'));
  await worker.evaluate(() => void setTimeout(() => globalThis.noSuchFunction()));
  await site.expectNotice(/crashed .*noSuchFunction.* was started again/);

  await site.at('.cm-content').focus();
  await site.type('y := 3; ');
  await site.expectAll('#findings .excerpt', ['y := 3', 'x := 1']);
  await site.expectText(`y := 3; ${PROGRAM}`);
});

test('a text that crashes every server is kept, and the next edit starts one', async () => {
  const site = await open(linkTo(PROGRAM));
  await site.expectAll('#findings .excerpt', ['x := 1']);
  await site.replaceText('x := x + 1;\n'.repeat(200_000));
  await site.expectNotice(/crashed .* starts again when you change the text/);
  await site.at('.cm-gutterElement', '200001').waitFor();
  // The graph is still that of the old text.
  await site.at('[aria-busy=true] #drawing').waitFor();

  await site.press('Control+z');
  await site.expectText(PROGRAM);
  await site.expectAll('.hint', ['(1)', 'live ∅', '(2)', 'live {x}', '(3)', 'live ∅']);
  await site.expectAll('.notice, [aria-busy=true]', []);
});

test('a missing file of the site is named, and the text can still be edited', async () => {
  for (const [file, selector, pattern] of [
    ['server', '.notice', /analyser could not be loaded \(status 404\)/],
    ['worker', '.notice', /worker-.* could not be loaded/],
    ['graphviz', '#message', /Graphviz.* could not be loaded/],
    ['layout', '#message', /Graphviz.* could not be loaded/],
  ]) {
    const prepare = (context) =>
      context.route(`**/${file}-*`, (route) => route.fulfill({ status: 404 }));
    const site = await open(linkTo(PROGRAM), { prepare });
    await site.at(selector, pattern).waitFor();
    await site.replaceText('skip');
    await site.page.reload();
    await site.expectText('skip');
  }
});
