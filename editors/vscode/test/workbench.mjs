// What a user does and sees in the VS Code window.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { startVsCode } from './code-server.mjs';
import { eventually } from '../../test/eventually.mjs';

/** How long to wait for a key's effect before pressing it again, as a user would. */
export const BRIEFLY = { timeout: 5000 };

/** A window that fills a laptop's screen. */
export const LAPTOP = { viewport: { width: 1366, height: 768 } };

export class Workbench {
  /** Opens the first of the files, in the workspace that `options.workspaceFile` describes, if any. */
  static async start(options) {
    const workbench = Object.assign(new Workbench(), await startVsCode(options));
    const { page, url, workspace } = workbench;
    const file = path.join(workspace, Object.keys(options.files)[0]);
    const payload = JSON.stringify([['openFile', `vscode-remote://${new URL(url).host}${file}`]]);
    const root = options.workspaceFile
      ? { workspace: path.join(workspace, options.workspaceFile) }
      : { folder: workspace };
    try {
      await page.goto(`${url}/?${new URLSearchParams({ ...root, payload })}`);
      await page.locator('.statusbar-item', { hasText: 'WHILE' }).first().waitFor();
    } catch (error) {
      await workbench.stop();
      throw error;
    }
    return workbench;
  }

  get editor() {
    return this.page.locator('.editor-instance .monaco-editor').first();
  }

  get warnings() {
    return this.editor.locator('.squiggly-warning');
  }

  /** The page inside the flow graph panel. */
  get panel() {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  read(name) {
    return fs.readFileSync(path.join(this.workspace, name), 'utf8');
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async type(text) {
    await this.page.keyboard.type(text);
  }

  /** Puts the focus in the editor, from wherever it is. */
  async focusEditor() {
    await eventually(async () => {
      await this.page.locator('.tab.active').first().click(BRIEFLY);
      await this.editor.and(this.page.locator('.focused')).waitFor(BRIEFLY);
    });
  }

  /** Pastes over the whole text. */
  async replaceText(text) {
    const lines = text.split('\n');
    const end = new RegExp(`^\\s*Ln ${lines.length}, Col ${lines.at(-1).length + 1}\\s*$`);
    const cursor = (hasText) => this.page.locator('[id="status.editor.selection"]', { hasText });
    // A paste lands some time after its key, and is dropped if another key comes first.
    await eventually(async () => {
      await this.focusEditor();
      await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
      await this.press('Control+a');
      await cursor(/selected|Ln 1, Col 1\s*$/).waitFor(BRIEFLY);
      await this.press('Control+v');
      await cursor(end).waitFor(BRIEFLY);
    });
  }

  async goToLine(line) {
    await this.focusEditor();
    await this.press('Control+Home', ...Array(line - 1).fill('ArrowDown'));
  }

  async command(title) {
    await eventually(async () => {
      await this.press('Escape', 'F1');
      await this.page.locator('.quick-input-box input').fill(`>${title}`, BRIEFLY);
      await this.choice(title).waitFor(BRIEFLY);
    });
    await this.choice(title).click();
  }

  async open(name) {
    await eventually(async () => {
      await this.press('Escape', 'F1');
      await this.page.locator('.quick-input-box input').fill(name, BRIEFLY);
      await this.choice(name).click(BRIEFLY);
      // Not by its text, as the panel's tab names the program too.
      await this.page.locator(`.tab.active[data-resource-name="${name}"]`).waitFor(BRIEFLY);
    });
  }

  /** An item of the list that drops down from the top of the window. */
  choice(text) {
    return this.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first();
  }

  async quickFix(title) {
    const item = this.page.locator('.action-widget .monaco-list-row.focused', { hasText: title });
    // The menu closes again if diagnostics arrive just as it opens.
    await eventually(async () => {
      await this.press('Escape', 'Control+.');
      await item.waitFor(BRIEFLY);
    });
    await this.press('Enter');
  }

  /** A line as it is shown, with its inlay hints. */
  async line(number) {
    // The elements are reused, and so are in no order.
    const lines = await this.editor
      .locator('.view-line')
      .evaluateAll((lines) =>
        lines.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent),
      );
    return lines[number - 1].replace(/\s/g, ' ');
  }

  /** The first token or hint in the editor that holds this text. */
  piece(text) {
    return this.editor.locator('.view-line span span', { hasText: text }).first();
  }

  async expectLine(number, pattern) {
    await eventually(async () => assert.match(await this.line(number), pattern));
  }

  /** Rests the mouse on something until a hover with that text shows, and returns the hover. */
  async hover(target, text) {
    const hover = this.page.locator('.monaco-hover:visible', { hasText: text });
    await eventually(async () => {
      await this.page.mouse.move(0, 0);
      await target.hover(BRIEFLY);
      await hover.waitFor(BRIEFLY);
    });
    return hover;
  }

  async expectSaved(name, text) {
    await eventually(async () => {
      await this.press('Control+s');
      assert.equal(this.read(name), text);
    });
  }

  /** Waits for something in the extension's output channel, and hides that again. */
  async expectLogged(pattern) {
    await eventually(async () => {
      await this.command('Output: Show Output Channels');
      await this.page.getByPlaceholder('Select Output Channel').fill('WHILE', BRIEFLY);
      await this.choice('WHILE').click(BRIEFLY);
    });
    // Only the lines in view are in the page.
    await eventually(async () => {
      await this.page.locator('.output-view .monaco-editor').first().click(BRIEFLY);
      await this.press('Control+a', 'Control+c');
      assert.match(await this.page.evaluate(() => navigator.clipboard.readText()), pattern);
    });
    await this.command('View: Toggle Panel Visibility');
  }

  async expectNotification(pattern) {
    // Unlike a toast, the list of notifications does not go away by itself.
    await this.command('Notifications: Show Notifications');
    await this.page.locator('.notification-list-item', { hasText: pattern }).first().waitFor();
    await this.press('Escape');
  }

  studying(what = '') {
    return this.page.locator('.statusbar-item', { hasText: `Studying: ${what}` });
  }

  async study(title) {
    await this.studying().click();
    await this.page.locator('.quick-input-box input').fill(title);
    await this.choice(title).click();
    await this.studying(title).waitFor();
  }

  async openPanel() {
    await this.page.getByRole('button', { name: 'Show Flow Graph' }).click();
    await this.panel.locator('.block').first().waitFor();
  }
}
