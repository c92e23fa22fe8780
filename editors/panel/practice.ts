// The examples and exercises, as the extension and the playground both offer them.

/** By their folders. Any other group has its folder's name. */
const GROUPS: Record<string, string> = { '': 'Examples', analyses: 'Write your own analysis' };

/** For a path in examples/. */
export function placeOf(path: string): { group: string; file: string } {
  const [file = '', folder = ''] = path.split('/').reverse();
  return { group: GROUPS[folder] ?? folder.replace(/^./, (first) => first.toUpperCase()), file };
}

/** Short enough to tell to someone who wants the same exercise. */
export function newSeed(): number {
  return 1 + Math.floor(Math.random() * 99_999);
}
