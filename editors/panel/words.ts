import { html } from './dom';

/** A message of the server's, which puts names and sets between backticks. */
export function words(message: string): HTMLElement {
  const parts = message.split(/`([^`]*)`/);
  return html('span', 'words', ...parts.map((part, i) => (i % 2 ? html('code', '', part) : part)));
}
