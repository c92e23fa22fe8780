// Which native `while-lsp` to run, if any.

import { execFile, type ExecFileException } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import * as vscode from 'vscode';

/** The first that starts: the one in the settings, or the one that is packed for this system. */
export async function findBinary(
  extension: vscode.Uri,
  log: vscode.LogOutputChannel,
): Promise<string | undefined> {
  const configured = configuredServer();
  if (configured) {
    const failure = await tryOut(configured, log);
    if (!failure) return configured;
    void complain(
      `The WHILE server ${configured} ${failure}, so the one that comes with the extension is used. Correct the setting while.server.path, or clear it.`,
    );
  }
  const name = process.platform === 'win32' ? 'while-lsp.exe' : 'while-lsp';
  const system = `${process.platform}-${process.arch}`;
  const packed = vscode.Uri.joinPath(extension, 'dist', 'native', system, name).fsPath;
  return fs.existsSync(packed) && !(await tryOut(packed, log)) ? packed : undefined;
}

/** Says what is wrong with a binary, if anything. The log gets the loader's own words. */
async function tryOut(command: string, log: vscode.LogOutputChannel): Promise<string | undefined> {
  try {
    await promisify(execFile)(command, ['--version'], { timeout: 30_000 });
    return undefined;
  } catch (error) {
    const { code, signal, stderr = '', message } = error as ExecFileException;
    const failure = code === 'ENOENT' ? 'was not found' : 'does not run';
    log.warn(`${command} ${failure} (${String(signal ?? code)}): ${stderr.trim() || message}`);
    return failure;
  }
}

function configuredServer(): string | undefined {
  // Even the user's own setting may be a relative path, and so name a file in the workspace.
  if (!vscode.workspace.isTrusted) return undefined;
  const setting = vscode.workspace.getConfiguration('while').get('server.path');
  const text = typeof setting === 'string' ? setting.trim() : '';
  if (text === '') return undefined;
  if (/^~[/\\]/.test(text)) return path.join(os.homedir(), text.slice(2));
  const isBareName = path.basename(text) === text;
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir();
  return isBareName ? text : path.resolve(folder, text);
}

async function complain(message: string): Promise<void> {
  if (await vscode.window.showWarningMessage(message, 'Open Setting')) {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'while.server.path');
  }
}
