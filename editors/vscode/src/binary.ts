// Which `while-lsp` to run, and what to tell the user when it does not start.

import { execFile } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import * as vscode from 'vscode';

/** Returns a server that is known to start, or else tells the user what to do. */
export async function findServer(extension: vscode.Uri): Promise<string | undefined> {
  const configured = configuredServer();
  const name = process.platform === 'win32' ? 'while-lsp.exe' : 'while-lsp';
  const command = configured ?? vscode.Uri.joinPath(extension, 'dist', name).fsPath;
  try {
    await promisify(execFile)(command, ['--version'], { timeout: 30_000 });
    return command;
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    const advice = configured
      ? 'Correct the setting while.server.path, or clear it to use the server that comes with the extension.'
      : 'Run "node editors/vscode/install.mjs" in the source folder on this computer, or set while.server.path to a while-lsp.';
    void complain(
      `The WHILE server ${command} ${missing ? 'was not found' : 'does not run'}. ${advice}`,
    );
    return undefined;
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
  if (await vscode.window.showErrorMessage(message, 'Open Setting')) {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'while.server.path');
  }
}
