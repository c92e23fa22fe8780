// Starts a real VS Code with the packed extension installed, in a fresh profile and workspace.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../../test/chromium.mjs';
import { eventually, PATIENCE } from '../../test/eventually.mjs';

const VSIX = fileURLToPath(new URL('../while-lsp.vsix', import.meta.url));

/** Nothing pops up by itself, and nothing is asked of the network. */
const QUIET = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'security.workspace.trust.startupPrompt': 'never',
  'chat.disableAIFeatures': true,
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: 'off', comments: 'off', strings: 'off' },
  'editor.suggestOnTriggerCharacters': false,
};

// A signal would end this process without its 'exit' event, and leave VS Code running.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(1));

/**
 * `files` maps names in the workspace to texts. A text that starts with `#!` is executable.
 * `alter` is given the installed extension's dist/ before VS Code starts.
 */
export async function startVsCode({
  files,
  settings = {},
  machine = {},
  trusted = true,
  screen = {},
  alter,
}) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'while-vscode-'));
  const workspace = path.join(home, 'workspace');
  for (const [name, text] of Object.entries(files)) write(path.join(workspace, name), text);
  write(path.join(home, 'data/User/settings.json'), JSON.stringify({ ...QUIET, ...settings }));
  // In a remote window, which this is, the user's server.path is read only from here.
  write(path.join(home, 'data/Machine/settings.json'), JSON.stringify(machine));

  const env = {
    ...process.env,
    TMPDIR: home,
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
    XDG_CACHE_HOME: home,
  };
  const profile = ['--user-data-dir', `${home}/data`, '--extensions-dir', `${home}/extensions`];
  execFileSync('code-server', [...profile, '--install-extension', VSIX], { env });
  const installed = fs.readdirSync(`${home}/extensions`).find((name) => name.startsWith('while'));
  alter?.(path.join(home, 'extensions', installed, 'dist'));

  const flags = [
    '--bind-addr=127.0.0.1:0',
    '--auth=none',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-proxy',
  ];
  if (trusted) flags.push('--disable-workspace-trust');
  // In a process group of its own, so that the extension host and the server end with it.
  const server = spawn('code-server', [...profile, ...flags], {
    env,
    cwd: home,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(server, 'exit');
  const kill = () => server.exitCode === null && process.kill(-server.pid, 'SIGKILL');
  process.once('exit', kill);
  let log = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (log += chunk));

  let browser;
  const stop = async () => {
    await browser?.close();
    process.off('exit', kill);
    kill();
    await exited;
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  };
  try {
    const url = await eventually(() => log.match(/listening on (http:\/\/127\.0\.0\.1:\d+)/)[1]);
    browser = await launchChromium();
    const page = await browser.newPage({
      viewport: { width: 1280, height: 800 },
      locale: 'en-US',
      permissions: ['clipboard-read', 'clipboard-write'],
      ...screen,
    });
    page.setDefaultTimeout(PATIENCE);
    return { page, url, workspace, stop };
  } catch (error) {
    await stop();
    throw new Error(`VS Code did not start:\n${log}`, { cause: error });
  }
}

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}
