/** What scripts/site.mjs knows when it builds the site. */
declare const BUILT: {
  /** Addresses relative to the page. */
  files: Record<'server' | 'worker' | 'graphviz' | 'layout', string>;
  /** The programs in examples/, by their paths there. */
  examples: Record<string, string>;
  /** Matches a line after which Enter indents. */
  opensBody: { pattern: string; flags: string };
  /** Matches a line of a written analysis, after which Enter starts another. */
  isRule: { pattern: string; flags: string };
};
