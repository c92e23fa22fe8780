// Takes the playground's pictures for the docs.
//
//   node screenshots.mjs FOLDER

import path from 'node:path';
import { launchChromium } from '../../test/chromium.mjs';
import { serve } from '../scripts/serve.mjs';
import { DIST, LAPTOP, linkTo, Playground } from './playground.mjs';

const { url, server } = await serve(DIST, 0);
const browser = await launchChromium();
const screen = { ...LAPTOP, deviceScaleFactor: 1.5 };

async function take(name, link, awaited, part) {
  const site = await Playground.open(await browser.newContext(screen), url, link);
  await site.at('.block').first().waitFor();
  await site.at(awaited).waitFor();
  const file = path.join(process.argv[2], name);
  await (part ? site.at(part) : site.page).screenshot({ path: file });
  console.log(`took ${file}`);
}

await take('playground.png', undefined, '#findings .primary');
const loop = linkTo('i := 0;\nwhile i < 100 do\n  i := i + 1;\nassert i = 100');
const step = `${loop}&analysis=interval&solver=round-robin&step=2`;
await take('widening.png', step, '#story', '#panel');
await browser.close();
server.close();
