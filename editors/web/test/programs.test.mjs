// Examples, files and the browser's storage: whatever the user does, no text is lost.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { examples } from '../../test/programs.mjs';
import { linkTo, usePlayground } from './playground.mjs';

const open = usePlayground();

test('the menu has every example and exercise, and each opens on its own analysis', async () => {
  const site = await open();
  const listed = await site.at('#programs option').evaluateAll((all) => all.map((o) => o.value));
  assert.deepEqual(
    listed.sort(),
    examples()
      .map(([file]) => `example/${file}`)
      .sort(),
  );

  await site.at('.block').first().waitFor();
  for (const [file, analysis] of [
    ['available.while', 'ae'],
    ['exercises/09-strongly-live-variables.while', 'slv'],
    ['lectures/busy-hoisting.while', 'vb'],
    ['exercises/14-signs.while', 'sign'],
    ['intervals.while', 'interval'],
  ]) {
    await site.at('#programs').selectOption(`example/${file}`);
    await site.expectValue('#analysis', analysis);
    const [firstLine] = new Map(examples()).get(file).split('\n');
    assert.ok((await site.text()).startsWith(firstLine));
  }
  await site.expectOwnPrograms([]);
});

test('a word that only ends like the name of an analysis does not pick it', async () => {
  const site = await open(linkTo('// This assigns twice. Reaching definitions?\nx := 1'));
  await site.at('.block').first().waitFor();
  await site.expectValue('#analysis', 'rd');
});

test('text survives a reload, an example, a link, a file and a new program', async () => {
  const site = await open();
  const example = await site.text();
  await site.replaceText('mine := 1');
  await site.page.reload();
  await site.expectText('mine := 1');

  await site.at('#programs').selectOption('example/live.while');
  await site.expectText(example);
  await site.page.goto(site.url + linkTo('linked := 2'));
  await site.expectText('linked := 2');
  await site.openFile('my live.while', 'filed := 3');
  await site.expectText('filed := 3');
  await site.click('New');
  await site.expectText('');

  await site.page.reload();
  for (const [label, text] of [
    ['my live.while', 'mine := 1'],
    ['from a link.while', 'linked := 2'],
    ['my live 2.while', 'filed := 3'],
  ]) {
    await site.at('#programs').selectOption({ label });
    await site.expectText(text);
  }
});

test("a reload keeps what was typed into a link's program, and a link is listed once", async () => {
  const site = await open(linkTo('skip'));
  await site.expectText('skip');
  await (await site.anotherTab(linkTo('skip'))).expectOwnPrograms(['from a link.while']);
  await site.page.bringToFront();
  await site.replaceText('x := 1');
  await site.page.reload();
  await site.expectAll('.block .code', ['x := 1']);
});

test("two tabs on one program keep each other's text", async () => {
  const first = await open(linkTo('skip'));
  await first.expectText('skip');
  const second = await first.anotherTab();
  await second.replaceText('second := 2');
  await first.page.bringToFront();
  await eventually(async () => {
    const stored = await first.page.evaluate(() => Object.values(localStorage));
    assert.ok(stored.includes('second := 2'));
  });
  await first.replaceText('first := 1');
  await first.expectNotice(/Another tab/);
  for (const [site, text] of [
    [first, 'first := 1'],
    [second, 'second := 2'],
  ]) {
    await site.page.reload();
    await site.expectText(text);
  }
});

test('deleting a program can be undone', async () => {
  const site = await open(linkTo('skip'));
  await site.expectText('skip');
  await site.openFile('same.while', 'skip');
  await site.expectOwnPrograms(['from a link.while', 'same.while']);
  for (const button of ['Delete', 'Delete']) await site.click(button);
  await site.expectOwnPrograms([]);
  await site.at('#programs').selectOption('example/faint.while');
  for (const button of ['Undo', 'Undo']) await site.click(button);
  await site.expectText('skip');
  await site.expectOwnPrograms(['from a link.while', 'same.while']);
});

test('an edit can be undone after a look at another program, whose text never comes back', async () => {
  const site = await open(linkTo('mine := 1'));
  await site.expectText('mine := 1');
  await site.replaceText('oops');
  await site.at('#programs').selectOption('example/faint.while');
  await site.at('#programs').selectOption({ label: 'from a link.while' });
  await site.at('.cm-content').focus();
  await site.press('Control+z', 'Control+z');
  await site.expectText('mine := 1');
});

test('without storage it says so, and keeps the text while the page is open', async () => {
  const refuse = () => {
    for (const name of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(globalThis, name, {
        get() {
          throw new Error('refused');
        },
      });
    }
  };
  const site = await open('', { prepare: (context) => context.addInitScript(refuse) });
  await site.replaceText('mine := 1');
  await site.expectNotice(/Save it as a file/);
  await site.at('#programs').selectOption('example/faint.while');
  await site.at('#programs').selectOption({ label: 'my live.while' });
  await site.expectAll('.block .code', ['mine := 1']);
});

test('what the first playground stored still opens', async () => {
  const store = () => {
    sessionStorage.clear();
    localStorage.setItem('while-lsp/program/week 3.while', 'x := a + b');
    localStorage.setItem('while-lsp/open', 'own/week 3.while');
    localStorage.setItem('while-lsp/view', 'analysis=ae');
  };
  const site = await open();
  await site.at('.block').first().waitFor();
  await site.page.evaluate(store);
  await site.page.reload();
  await site.expectAll('.hint', ['(1)', 'available {a+b}']);
});

test('a file opens in any encoding, and is saved with its name and its line ends', async () => {
  const site = await open();
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const encodings = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(text, 'latin1'),
    (text) => utf16(text),
    (text) => utf16(`\ufeff${text}`),
    (text) => utf16(text).swap16(),
    (text) => utf16(`\ufeff${text}`).swap16(),
  ];
  for (const [index, encode] of encodings.entries()) {
    await site.openFile(`größe${index}.txt`, encode(`größe := ${index};\r\nskip`));
    await site.expectText(`größe := ${index};\nskip`);
  }
  await site.at('.cm-content').focus();
  await site.press('Control+End', ';', 'Enter');
  assert.deepEqual(await site.download('Save'), {
    name: 'größe6.txt',
    text: 'größe := 6;\r\nskip;\r\n',
  });
});

test('a file that is no program is refused by name', async () => {
  const site = await open(linkTo('skip'));
  await site.expectText('skip');
  for (const [name, content, reason] of [
    ['photo.png', [0x89, 0x50, 0, 0, 0x1a], /photo.png .* binary file/],
    ['cut.while', [0xef, 0xbb, 0xbf, 0xff], /cut.while .* starts as UTF-8/],
    ['huge.while', Buffer.alloc((16 << 20) + 1, ' '), /huge.while .* 16 MiB/],
  ]) {
    await site.openFile(name, content);
    await site.expectNotice(reason);
  }
  await site.expectText('skip');
});

test('a file that is dropped on the editor opens as a program of its own', async () => {
  const site = await open(linkTo('skip'));
  await site.expectText('skip');
  const dataTransfer = await site.page.evaluateHandle(() => {
    const transfer = new globalThis.DataTransfer();
    transfer.items.add(new File(['x := 1'], 'dropped.while'));
    return transfer;
  });
  await site.at('.cm-content').dispatchEvent('drop', { dataTransfer });
  await site.expectText('x := 1');
  await site.at('#programs').selectOption({ label: 'from a link.while' });
  await site.expectText('skip');
});
