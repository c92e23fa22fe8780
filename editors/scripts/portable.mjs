// Builds a native server that needs no libraries of the computer that built it.
//
//   node editors/scripts/portable.mjs --out FOLDER
//
// It goes, with its licences, into a folder such as FOLDER/linux-x64.

import fs from 'node:fs';
import path from 'node:path';
import { writeNotices } from './notices.mjs';
import { fail, readOptions, run, runCargo, rustFlags } from './tools.mjs';

const { out } = readOptions({ out: { type: 'string' } });
if (!out) fail('say where it goes, with --out FOLDER');

const { platform, arch } = process;
const host = run('rustc', ['--print', 'host-tuple']).trim();
// A binary that is linked with glibc needs one as new as the builder's.
const target = host.replace('linux-gnu', 'linux-musl');
if (target !== host) run('rustup', ['target', 'add', target]);
// Else Windows would want the Visual C++ runtime installed.
const flags = platform === 'win32' ? ['-Ctarget-feature=+crt-static'] : [];
const binary = runCargo('cargo', ['build', '--release', '--bin=while-lsp', `--target=${target}`], {
  env: { ...process.env, ...rustFlags(flags) },
});

const folder = path.resolve(out, `${platform}-${arch}`);
fs.cpSync(binary, path.join(folder, path.basename(binary)));
writeNotices(folder, ['native']);
console.log(`The server is in ${folder}`);
