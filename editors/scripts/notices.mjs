// The licences of all that is shipped: our own, and THIRD-PARTY.txt.

import fs from 'node:fs';
import path from 'node:path';
import { EDITORS, isOnPath, ROOT, run } from './tools.mjs';

/** What cargo is told for each kind of server. A native one may be any system's. */
const SERVERS = {
  native: ['--target=all'],
  wasm: ['--target=wasm32-unknown-unknown', '--no-default-features', '--features=wasm'],
};

/** `servers` are keys of SERVERS, and `metafiles` are esbuild's. */
export function writeNotices(folder, servers, metafiles = []) {
  for (const licence of ['LICENSE-MIT', 'LICENSE-APACHE']) {
    fs.copyFileSync(path.join(ROOT, licence), path.join(folder, licence));
  }
  const works = [...crates(servers), ...npmPackages(metafiles)];
  fs.writeFileSync(path.join(folder, 'THIRD-PARTY.txt'), describe(works));
}

/** A list of the works, and then each text once, as most crates have the same few. */
function describe(works) {
  const texts = new Map();
  const numberOf = (text) => {
    const words = text.split(/\s+/).join(' ').trim();
    if (!texts.has(words)) texts.set(words, { number: texts.size + 1, text: text.trimEnd() });
    return texts.get(words).number;
  };
  const entry = ({ name, version = '', license, source, texts }) =>
    [
      `${name} ${version}`.trim() + ` (${license})`,
      ...(source ? [`source: ${source}`] : []),
      ...(texts.length > 0 ? [`licence texts below: ${texts.map(numberOf).join(', ')}`] : []),
    ].join('\n    ');
  const list = works.map(entry).join('\n');
  const numbered = Array.from(texts.values(), ({ number, text }) => `==== ${number}\n\n${text}`);
  const heading = 'while-lsp includes the following works, unchanged, each under its own licence.';
  return `${[heading, list, ...numbered].join('\n\n')}\n`;
}

function crates(servers) {
  const rust = {
    name: 'The Rust standard library',
    license: 'MIT OR Apache-2.0',
    source: 'https://github.com/rust-lang/rust',
    texts: [mit('The Rust Project Contributors')],
  };
  const musl = {
    name: 'musl, in the static server for Linux',
    license: 'MIT',
    source: 'https://musl.libc.org',
    texts: [mit('Rich Felker and the contributors to musl')],
  };
  const runtime = servers.includes('native') ? [rust, musl] : [rust];
  if (!isOnPath('cargo')) {
    console.warn("warning: without cargo, THIRD-PARTY.txt lacks the server's crates.");
    return runtime;
  }
  const tree = ['tree', '--locked', '--edges=normal,no-proc-macro', '--prefix=none'];
  const lines = servers.flatMap((kind) => run('cargo', [...tree, ...SERVERS[kind]]).split('\n'));
  const linked = new Set(lines.map((line) => line.split(' ', 2).join(' ')));
  const metadata = run('cargo', ['metadata', '--locked', '--all-features', '--format-version=1']);
  const others = JSON.parse(metadata).packages.filter(
    ({ name, version, source }) => source && linked.has(`${name} v${version}`),
  );
  const work = ({ name, version, license, repository, authors, manifest_path }) => {
    const texts = licenceTexts(path.dirname(manifest_path), license, authors.join(', ') || name);
    return { name, version, license, source: repository, texts };
  };
  return [...runtime, ...others.map(work)];
}

function npmPackages(metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = inputs.flatMap((file) => file.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  return [...new Set(folders)].sort().flatMap((name) => {
    const folder = path.join(EDITORS, name);
    const manifest = JSON.parse(read(folder, 'package.json'));
    const { version, license, repository, author } = manifest;
    const source = repository?.url ?? repository;
    const texts = licenceTexts(folder, license, author?.name ?? author ?? manifest.name);
    const work = { name: manifest.name, version, license, source, texts };
    if (manifest.name === 'xz-decompress') texts.push(mit('Steve Sanderson, and Igalia, S.L.'));
    return manifest.name === '@viz-js/viz' ? insideViz(work, folder) : [work];
  });
}

/** Viz.js holds three other works as WebAssembly, and says which versions. */
function insideViz(viz, folder) {
  const { buildDefinition } = JSON.parse(read(folder, 'lib/provenance.json')).predicate;
  const find = (pattern) => {
    const { uri } = buildDefinition.resolvedDependencies.find(({ uri }) => pattern.test(uri));
    return { version: uri.match(pattern)[1], source: uri };
  };
  const graphviz =
    'Graphviz is under the Eclipse Public License, https://www.graphviz.org/license/. Its source,\n' +
    'with the text of that licence, is available under it at the address above. Its contributors\n' +
    'give no warranty of any kind and accept no liability for damages. Any other terms are not theirs.';
  const expat = 'Thai Open Source Software Center Ltd, Clark Cooper and the Expat maintainers';
  return [
    { ...viz, texts: [mit('Michael Daines')] },
    {
      name: 'Graphviz',
      ...find(/graphviz-([\d.]+)\.tar/),
      license: 'Eclipse Public License',
      texts: [graphviz],
    },
    { name: 'Expat', ...find(/expat-([\d.]+)\.tar/), license: 'MIT', texts: [mit(expat)] },
    {
      name: "Emscripten's runtime, with musl",
      ...find(/emsdk@([\d.]+)/),
      source: 'https://github.com/emscripten-core/emscripten',
      license: 'MIT',
      texts: [mit('the Emscripten authors, Rich Felker and the contributors to musl')],
    },
  ];
}

/** Some packages name their licence, but leave its file out. */
function licenceTexts(folder, license, authors) {
  const files = fs.readdirSync(folder, { withFileTypes: true });
  const isLicence = (file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name);
  const texts = files.filter(isLicence).map((file) => read(folder, file.name));
  return texts.length === 0 && /\bMIT\b/.test(license) ? [mit(authors)] : texts;
}

function mit(holders) {
  return read(ROOT, 'LICENSE-MIT').replace(/^Copyright .*/m, `Copyright (c) ${holders}`);
}

function read(folder, name) {
  return fs.readFileSync(path.join(folder, name), 'utf8');
}
