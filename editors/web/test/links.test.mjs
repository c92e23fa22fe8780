// Links that hold a program.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deflateSync } from 'node:zlib';
import { linkTo, usePlayground } from './playground.mjs';

const open = usePlayground();
const PROGRAM = 'größe := a + b;\nwhile größe > 0 do\n  größe := größe - 1';
/** Such links are on course pages, so this one must never change. */
const FORMAT_1 =
  '#analysis=ae&solver=round-robin&order=flow&unknowns=exit&step=1&code=eJxLLzq87fD8VAUrW4VEBW2FJGuu8ozMnFSFdKi4nYKBQko-lwJcAKgQxtRVMAQABPwYCA&v=1';

const packed = (bytes) => `#v=1&code=${deflateSync(bytes).toString('base64url')}`;

async function expectTheView(site) {
  await site.expectText(PROGRAM);
  await site.at('#position', 'Round 1 of').waitFor();
  const lists = { analysis: 'ae', solver: 'round-robin', order: 'flow', unknowns: 'exit' };
  for (const [id, value] of Object.entries(lists)) await site.expectValue(`#${id}`, value);
  await site.expectAll('[data-label="1"] .exit .value', ['{a+b}']);
  await site.expectAll('.notice', []);
}

test('Share makes a link that shows another visitor the program and the view', async () => {
  const site = await open(linkTo(PROGRAM));
  await site.at('#analysis').selectOption('ae');
  await site.at('#solver').selectOption('round-robin');
  await site.at('#order').selectOption('flow');
  await site.at('#unknowns').selectOption('exit');
  await site.at('.block .exit').first().waitFor();
  await site.click('Step forward');
  const link = await site.share();
  assert.equal(await site.page.evaluate(() => navigator.clipboard.readText()), site.url + link);
  await expectTheView(await open(link));
});

test('a link to a playground on this computer says that it is of no use to others', async () => {
  const site = await open();
  await site.click('Share');
  await site.at('dialog[open]', 'only on this computer').waitFor();
});

test('a link of format 1 opens, also in a page that is already open', async () => {
  await expectTheView(await open(FORMAT_1));
  const site = await open();
  await site.at('.block').first().waitFor();
  await site.page.goto(site.url + FORMAT_1);
  await expectTheView(site);
});

test("a link opens with a sentence's full stop after it, or without its last digit", async () => {
  for (const link of [`${FORMAT_1}.`, FORMAT_1.slice(0, -1)]) await expectTheView(await open(link));
});

test('a link that is written by hand keeps its + and &&', async () => {
  const site = await open();
  for (const [fragment, text, analysis] of [
    ['#text=x:=a+b;%0Aprint%20x', 'x:=a+b;\nprint x', 'lv'],
    ['#text=assert%20a>0&&step=1', 'assert a>0&&step=1', 'lv'],
    ['#text=y:=a%252&analysis=rd', 'y:=a%2', 'rd'],
    ['#analysis=vb&text=z:=1', 'z:=1', 'vb'],
    ['#text=assert%20a>0&&text=1', 'assert a>0&&text=1', 'lv'],
    ['#text=', '', 'lv'],
  ]) {
    await site.page.goto(site.url + fragment);
    await site.expectText(text);
    await site.expectValue('#analysis', analysis);
  }
});

test('a broken or huge link gets a message, and the last program stays', async () => {
  const site = await open(linkTo('mine := 1'));
  await site.expectAll('.block .code', ['mine := 1']);
  for (const [fragment, reason] of [
    [FORMAT_1.slice(0, -7), /damaged/],
    [FORMAT_1.replace('v=1', 'v=2'), /newer playground/],
    ['#v=1&code=<b>', /damaged/],
    [FORMAT_1.slice(0, 20), /holds no program/],
    [packed(Buffer.from([0xff, 0xfe])), /damaged/],
    ['#text=x:=a%b', /%25/],
    [packed(Buffer.alloc(200 << 20, ' ')), /larger than 1 MiB/],
    [`#text=${'x'.repeat((1 << 20) + 1)}`, /larger than 1 MiB/],
  ]) {
    await site.page.goto(site.url + fragment);
    await site.expectNotice(reason);
    await site.click('Close');
  }
  await site.expectText('mine := 1');
  await site.expectOwnPrograms(['from a link.while']);

  const visitor = await open(FORMAT_1.slice(0, -7));
  await visitor.expectNotice(/damaged/);
  await visitor.at('#findings li').waitFor();
});

test('a view that means nothing is left out, and a step past the last is the last', async () => {
  const site = await open(`${linkTo('x := a')}&analysis=psychic&solver=kleene&step=999`);
  await site.expectNotice(/analysis/);
  await site.expectValue('#analysis', 'lv');
  await site.at('#position', /^Round (\d+) of \1$/).waitFor();
  await site.at('#story', 'Fixpoint reached').waitFor();
});

test('a program that no link holds is not shared', async () => {
  const site = await open();
  await site.openFile('long.while', '// a comment\n'.repeat(100_000));
  await site.expectOwnPrograms(['long.while']);
  await site.click('Share');
  await site.expectNotice(/at most 1 MiB/);
});

test('markup in a program or in the name of a file stays text everywhere', async () => {
  const markup = '<img id=x src=//a.test/x> `<b id=x>` [a](//a.test) www.a.test &amp;';
  const statement = `print "${markup}"`;
  const site = await open(linkTo(`${statement};\n//@ ${markup}`));
  await site.expectAll('[data-row="1"] td:first-of-type', [statement]);
  await site.at('.block title', statement).waitFor({ state: 'attached' });
  await site.at('#findings li', '<').first().waitFor();
  assert.match(await (await site.hover(site.at('.hint', '(1)'))).innerText(), /<img id=x src=/);
  assert.equal(
    await site.at('#x, main a:not([href^="command:"]), main img:not(.cm-widgetBuffer)').count(),
    0,
  );

  await site.openFile('<b id=x>.while', 'skip');
  await site.expectOwnPrograms(['<b id=x>.while', 'from a link.while']);
  await site.click('Delete');
  await site.expectNotice('<b id=x>.while is deleted');
  assert.equal(await site.at('#x').count(), 0);
});
