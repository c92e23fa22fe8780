// The analyses that a picker offers, and which of them is shown as a document's own come and go.

import type { Choices } from './messages';
import type { Analysis, Listed, Listing } from './protocol';

/** A document's own come first, and stay while they have an error. */
export function offered({ analyses, declared = [] }: Listing): Listed[] {
  const own = declared.map((analysis) => ({ ...analysis, written: true as const }));
  return [...own, ...analyses.filter(({ written }) => !written)];
}

/** What the user has picked. It outlasts an edit that takes its analysis away for a while. */
export class Picked {
  choices: Choices | undefined;
  /** The document that was last looked at. */
  private uri: string | undefined;
  /** Its own analyses beside the picked one, when that was last there. */
  private others: Analysis[] = [];
  private hadOwn = false;

  /**
   * The choices for a document that offers these. They move on to the first analysis that is
   * written in it, and follow one that is renamed. A built-in one stands in for one that is gone.
   */
  among(uri: string, analyses: Listed[]): Choices {
    const own = analyses.filter(({ written }) => written).map(({ key }) => key);
    if (uri !== this.uri) [this.uri, this.others, this.hadOwn] = [uri, own, false];
    const isOffered = (wanted: Analysis) => analyses.some(({ key }) => key === wanted);
    const { choices, hadOwn } = this;
    this.hadOwn ||= own.length > 0;

    let analysis = choices ? choices.analysis : analyses[0]?.key;
    if (analysis === undefined) return choices ?? {};
    if (!isOffered(analysis) || !hadOwn) {
      analysis = own.find((key) => !this.others.includes(key)) ?? analysis;
    }
    if (!isOffered(analysis)) return { ...choices, analysis: analyses[own.length]?.key };
    this.others = own.filter((key) => key !== analysis);
    if (choices) this.choices = { ...choices, analysis };
    return { ...choices, analysis };
  }
}
