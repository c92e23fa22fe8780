// The line between the graph and the pane below it, which can be dragged.

/** The pane's share of the panel's height, in per cent. */
const [LEAST, MOST] = [12, 80];
const KEYS: Record<string, number> = { ArrowUp: 5, ArrowDown: -5 };

export function makeDraggable(divider: HTMLElement, pane: HTMLElement, panel: HTMLElement): void {
  const shareOf = (pixels: number) => (100 * pixels) / panel.clientHeight;
  const resize = (wanted: number) => {
    const share = Math.max(LEAST, Math.min(wanted, MOST));
    pane.style.height = `${share}%`;
    divider.ariaValueNow = String(Math.round(100 - share));
  };
  divider.addEventListener('pointerdown', (event) => {
    // Else the drag would select text.
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener('pointermove', ({ pointerId, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    resize(shareOf(pane.getBoundingClientRect().bottom - clientY));
  });
  divider.addEventListener('keydown', (event) => {
    const change = KEYS[event.key];
    if (!change) return;
    event.preventDefault();
    resize(shareOf(pane.offsetHeight) + change);
  });
}
