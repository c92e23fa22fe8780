// Takes the playground's picture for the docs.
//
//   node screenshots.mjs FOLDER

import path from 'node:path';
import { launchChromium } from '../../test/chromium.mjs';
import { serve } from '../scripts/serve.mjs';
import { DIST, Playground } from './playground.mjs';

const file = path.join(process.argv[2], 'playground.png');
const { url, server } = await serve(DIST, 0);
const browser = await launchChromium();
const screen = { viewport: { width: 1200, height: 680 }, deviceScaleFactor: 1.5 };
const site = await Playground.open(await browser.newContext(screen), url);
await site.at('.block').first().waitFor();
await site.at('#findings .primary').waitFor();
await site.page.screenshot({ path: file });
console.log(`took ${file}`);
await browser.close();
server.close();
