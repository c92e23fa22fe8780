// Times the built playground in Chromium. docs/performance.md has the figures.
//
//   node editors/web/build.mjs && node editors/web/bench.mjs

import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EDITORS } from '../scripts/tools.mjs';
import { launchChromium } from '../test/chromium.mjs';
import { serve } from './scripts/serve.mjs';

const VARIABLES = 40;
const viewport = { width: 1366, height: 657 };

const { url, server } = await serve(path.join(EDITORS, 'web/dist'), 0);
const browser = await launchChromium();

console.log('| what | median | 9 in 10 within |\n|---|--:|--:|');
const visits = [];
for (let visit = 0; visit < 11; visit++) visits.push(await firstVisit());
report(
  'first hints',
  visits.map(({ hints }) => hints),
);
report(
  'first flow graph',
  visits.map(({ graph }) => graph),
);
for (const blocks of [100, 1_000, 10_000]) {
  const { answered, shown } = await keystrokes(blocks);
  report(`keystroke, ${blocks.toLocaleString('en')} blocks`, answered);
  report('the same, from the key to the page', shown);
}
await browser.close();
server.close();

/** From the start of the navigation, with nothing in the cache. */
async function firstVisit() {
  const page = await browser.newPage({ viewport });
  await page.addInitScript(() => {
    const { document, MutationObserver } = globalThis;
    const times = (globalThis.times = {});
    new MutationObserver(() => {
      const hints = Array.from(document.querySelectorAll('.hint'), (hint) => hint.textContent);
      if (hints.includes('live {y}')) times.hints ??= performance.now();
      if (document.querySelector('.block')) times.graph ??= performance.now();
    }).observe(document, { childList: true, subtree: true });
  });
  await page.goto(url);
  await page.locator('.block').first().waitFor();
  return page.evaluate(() => globalThis.times).finally(() => page.close());
}

/** Each key makes a finding come or go. The times are from the edit's message, and from the key. */
async function keystrokes(blocks) {
  const page = await browser.newPage({ viewport });
  const half = Math.floor((blocks - VARIABLES - 3) / 2);
  const names = Array.from({ length: VARIABLES }, (_, v) => `v${v}`);
  const start = [...names.map((v) => `read ${v};`), ...statements(half), 'unused := 1;'];
  const end = [...statements(blocks - start.length - 3), `print ${names.join(' + ')}`];
  const text = [...start, 't := v1 + 7; v0 := v0 * t', ...end].join('\n');
  await page.goto(`${url}#text=${encodeURIComponent(text)}`);
  await page.locator('#findings li', { hasText: 'unused' }).getByRole('button').first().click();
  for (const key of ['ArrowDown', 'End']) await page.keyboard.press(key);
  await page.evaluate(watchKeystrokes);
  for (let key = 0; key < 60; key++) {
    await sleep(400);
    await page.keyboard.press(key % 2 ? 'Backspace' : '7');
  }
  await sleep(400);
  return page.evaluate(() => globalThis.times).finally(() => page.close());
}

/** Runs in the page. */
function watchKeystrokes() {
  const { document, MutationObserver, Worker } = globalThis;
  const { answered, shown } = (globalThis.times = { answered: [], shown: [] });
  let pressed;
  document.addEventListener('keydown', (event) => (pressed = event.timeStamp), true);
  new MutationObserver(() => {
    if (pressed) shown.push(performance.now() - pressed);
    pressed = undefined;
  }).observe(document.getElementById('findings'), { childList: true });

  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message) {
    if (String(message).includes('didChange')) {
      const [sent, receive] = [performance.now(), this.onmessage];
      this.onmessage = (event) => {
        if (event.data.includes('publishDiagnostics')) {
          answered.push(performance.now() - sent);
          this.onmessage = receive;
        }
        receive(event);
      };
    }
    postMessage.call(this, message);
  };
}

/** One block a line, in loops and branches up to four deep. */
function statements(count) {
  let depth = 0;
  return Array.from({ length: count }, (_, line) => {
    const [x, y, z] = [7, 11, 17].map((step) => `v${(line * step + step) % VARIABLES}`);
    const opens = line % 5 === 0 && line < count - 1;
    if (opens && depth === 4) depth = line % 3;
    const indent = '  '.repeat(opens ? depth++ : depth);
    if (!opens) return `${indent}${x} := ${x} + ${y} * ${z} + ${line};`;
    return indent + (line % 15 ? `if ${x} < ${y} + 1 then` : `while ${x} < ${y} + 1 do`);
  });
}

function report(what, times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => `${sorted[Math.floor(sorted.length * share)].toFixed(1)} ms`;
  console.log(`| ${what} | ${at(0.5)} | ${at(0.9)} |`);
}
