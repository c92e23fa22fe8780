// Which analysis a program is about.

import type { Listed } from './protocol';

export function isQuiz(text: string): boolean {
  return /^[ \t]*\/\/@[ \t]*quiz\b/im.test(text);
}

/** The analysis that a program writes first, or else that its comments or claims name first. */
export function subjectOf(text: string, analyses: Listed[]): string | undefined {
  const own = analyses.find(({ written }) => written);
  if (own) return own.key;
  // Only from the start of a word, as "assigns" has "signs" in it.
  const spaced = (words: string) => ` ${words.toLowerCase().replace(/[^a-z]/g, ' ')}`;
  const all = spaced(text);
  const mentions = analyses.flatMap(({ key, title, symbol }) =>
    [all.indexOf(spaced(title)), text.indexOf(`//@ ${symbol}_`)]
      .filter((place) => place >= 0)
      .map((place) => ({ key, place })),
  );
  return mentions.sort((a, b) => a.place - b.place)[0]?.key;
}
