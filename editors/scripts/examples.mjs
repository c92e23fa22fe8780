// The programs in examples/, for building into a bundle.

import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './tools.mjs';

/** By their paths in examples/, those at the top first. */
export function examples() {
  const folder = path.join(ROOT, 'examples');
  const files = fs.readdirSync(folder, { recursive: true }).map((f) => f.replaceAll('\\', '/'));
  const programs = files.filter((file) => file.endsWith('.while')).sort();
  programs.sort((a, b) => a.includes('/') - b.includes('/'));
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8').replaceAll('\r\n', '\n');
  return Object.fromEntries(programs.map((file) => [file, read(file)]));
}
