// Zoom and pan.

import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from 'd3-zoom';
import { FONT_SIZE } from './card';

const MARGIN = 16;
/** A small graph is opened so much larger than the text in the editor. */
const LARGE = 1.15;

export class Viewport {
  private readonly zoom = zoom<SVGSVGElement, unknown>().scaleExtent([0.01, 4]).clickDistance(4);
  /** Once the user has chosen a view, only they change its scale. */
  private chosen = false;
  /** Between the press and the release of a click or a tap. */
  isPressed = false;
  /** What is to be shown after the release. */
  private wanted: Element | undefined;

  constructor(
    private readonly canvas: SVGSVGElement,
    private readonly drawing: SVGGElement,
  ) {
    this.zoom
      .filter((event: MouseEvent) => (event.type === 'wheel' ? isZooming(event) : isPanning(event)))
      // A mouse wheel reports about 100 a notch and a pinch about 5.
      .wheelDelta((event: WheelEvent) => Math.max(-0.25, Math.min(0.25, -event.deltaY / 50)))
      .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        if (sourceEvent) this.chosen = true;
        drawing.setAttribute('transform', transform.toString());
      });
    select(canvas).call(this.zoom).on('dblclick.zoom', null);
    // In the capture phase, as the zoom lets no other listener have these events.
    canvas.parentElement?.addEventListener(
      'mousedown',
      ({ button }) => (this.isPressed = !button),
      true,
    );
    for (const type of ['mouseup', 'dragend', 'keydown']) {
      addEventListener(type, () => this.release(), true);
    }
    canvas.addEventListener(
      'wheel',
      (event) => {
        if (isZooming(event)) return;
        this.chosen = true;
        this.panBy(-event.deltaX, -event.deltaY);
      },
      { passive: true },
    );
  }

  zoomBy(factor: number): void {
    this.chosen = true;
    this.zoom.scaleBy(select(this.canvas), factor);
  }

  showAll(): void {
    this.fit(0);
    this.chosen = zoomTransform(this.canvas).k < this.readable;
  }

  /** For another program. */
  reset(): void {
    this.chosen = false;
    this.adapt();
  }

  /** For another size of the graph or of the panel. */
  adapt(): void {
    if (!this.chosen) this.fit(this.readable);
  }

  /** Pans no further than it takes to show an element, and if there is room a bit of what is next. */
  reveal(element: Element): void {
    // Else the release would land on something other than what was pressed.
    if (this.isPressed) {
      this.wanted = element;
      return;
    }
    const inner = element.getBoundingClientRect();
    const outer = this.canvas.getBoundingClientRect();
    const shift = (before: number, after: number) => {
      const margin = Math.max(0, Math.min(3 * MARGIN, (before + after) / 2));
      return before < 0 ? margin - before : after < 0 ? Math.max(after - margin, -before) : 0;
    };
    this.panBy(
      shift(inner.left - outer.left, outer.right - inner.right),
      shift(inner.top - outer.top, outer.bottom - inner.bottom),
    );
  }

  private release(): void {
    const { wanted } = this;
    [this.isPressed, this.wanted] = [false, undefined];
    if (wanted) setTimeout(() => wanted.isConnected && this.reveal(wanted));
  }

  /** The scale at which the text is as large as the editor's. Only the user goes below it. */
  private get readable(): number {
    return parseFloat(getComputedStyle(this.canvas).fontSize) / FONT_SIZE;
  }

  private panBy(x: number, y: number): void {
    const { k } = zoomTransform(this.canvas);
    this.zoom.translateBy(select(this.canvas), x / k, y / k);
  }

  private fit(smallest: number): void {
    const box = this.drawing.getBBox();
    const { width, height } = this.canvas.getBoundingClientRect();
    const fitting = Math.min((width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height);
    if (box.width === 0 || fitting <= 0) return;
    const scale = Math.max(smallest, Math.min(fitting, LARGE * this.readable));
    // Of a graph that is too wide, the part around its start is shown, which is at the origin.
    const half = Math.min(box.width, (width - 2 * MARGIN) / scale) / 2;
    const centre = Math.max(box.x + half, Math.min(0, box.x + box.width - half));
    const view = zoomIdentity
      .translate(width / 2, MARGIN)
      .scale(scale)
      .translate(-centre, -box.y);
    this.zoom.transform(select(this.canvas), view);
  }
}

/** As in the editor, the wheel scrolls. With Ctrl, which a pinch also reports, it zooms. */
function isZooming(event: MouseEvent): boolean {
  return event.ctrlKey || event.metaKey;
}

/** In an answer's box, a drag selects text. */
function isPanning({ button, target }: MouseEvent): boolean {
  return !button && !(target instanceof HTMLInputElement);
}
