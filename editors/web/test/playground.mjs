// What a user does and sees on the built site, in a real Chromium.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, afterEach, before } from 'node:test';
import { EDITORS } from '../../scripts/tools.mjs';
import { launchChromium } from '../../test/chromium.mjs';
import { eventually, PATIENCE } from '../../test/eventually.mjs';
import { serve } from '../scripts/serve.mjs';

export const DIST = path.join(EDITORS, 'web/dist');
/** What a browser's window leaves of a laptop's 1366×768. */
export const LAPTOP = { viewport: { width: 1366, height: 657 } };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

/** A hand-written link. */
export const linkTo = (text) => `#text=${encodeURIComponent(text)}`;

/** Returns what opens the site as a new visitor. No test may raise an error or reach elsewhere. */
export function usePlayground(...chromiumArgs) {
  let site, browser;
  let faults = [];
  before(async () => {
    site = await serve(DIST, 0, '/~teacher/some-course/');
    browser = await launchChromium(...chromiumArgs);
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    const found = faults;
    faults = [];
    assert.deepEqual(found, []);
  });
  after(async () => {
    await browser?.close();
    site?.server.close();
  });

  return async (fragment = '', { prepare, ...options } = {}) => {
    const permissions = ['clipboard-read', 'clipboard-write'];
    const context = await browser.newContext({ ...LAPTOP, permissions, ...options });
    context.setDefaultTimeout(PATIENCE);
    context.on('weberror', (error) => faults.push(error.error().stack));
    context.on('console', (message) => {
      if (/Content.Security.Policy|CodeMirror/i.test(message.text())) faults.push(message.text());
    });
    context.on('request', (request) => {
      const isOwn = request.url().startsWith(site.url) || /^(blob|data):/.test(request.url());
      if (!isOwn || request.method() !== 'GET') faults.push(`a request for ${request.url()}`);
    });
    await prepare?.(context);
    return Playground.open(context, site.url, fragment);
  };
}

export class Playground {
  static async open(context, url, fragment = '') {
    const page = await context.newPage();
    await page.goto(url + fragment);
    return Object.assign(new Playground(), { page, url });
  }

  /** In the same browser, and so with the same storage. */
  anotherTab(fragment) {
    return Playground.open(this.page.context(), this.url, fragment);
  }

  at(selector, hasText) {
    return this.page.locator(selector, { hasText });
  }

  click(name) {
    return this.page.getByRole('button', { name, exact: true }).first().click();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Pastes over the whole text. */
  async replaceText(text) {
    await this.at('.cm-content').focus();
    await this.press('Control+a');
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.press('Control+v');
  }

  /** The lines in view, without their hints. */
  text() {
    return this.at('.cm-line').evaluateAll((lines) => {
      const copies = lines.map((line) => line.cloneNode(true));
      for (const copy of copies) {
        for (const added of copy.querySelectorAll('.hint, .cm-placeholder')) added.remove();
      }
      return copies.map((copy) => copy.textContent).join('\n');
    });
  }

  expectText(text) {
    return eventually(async () => assert.equal(await this.text(), text));
  }

  expectAll(selector, texts) {
    return eventually(async () =>
      assert.deepEqual(await this.at(selector).allTextContents(), texts),
    );
  }

  expectValue(selector, value) {
    return eventually(async () => assert.equal(await this.at(selector).inputValue(), value));
  }

  expectNotice(pattern) {
    return this.at('.notice', pattern).waitFor();
  }

  expectOwnPrograms(names) {
    return this.expectAll('optgroup[label="Your programs"] option', names);
  }

  /** Rests the mouse on something until its explanation shows, and returns that. */
  async hover(target) {
    await eventually(async () => {
      await this.page.mouse.move(0, 0);
      await target.hover();
      await this.at('.explanation').waitFor({ timeout: 5000 });
    });
    return this.at('.explanation');
  }

  async share() {
    await this.click('Share');
    const link = await this.at('dialog[open] textarea').inputValue();
    await this.press('Escape');
    return link.slice(this.url.length);
  }

  openFile(name, content) {
    const file = { name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) };
    return this.at('#file').setInputFiles(file);
  }

  download(button) {
    return this.downloadBy(() => this.click(button));
  }

  async downloadBy(action) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return { name: file.suggestedFilename(), text: fs.readFileSync(await file.path(), 'utf8') };
  }
}
