import { drawnAreaOf, type View } from '../../../main/common/pure/movie/layer.js';
import { type Area, type PictureShape, type Size, uprightSize, wholeArea } from '../../../main/common/pure/picture.js';
import { SubtitleOverlay } from './subtitle-overlay.js';

const PRESENT_TIMEOUT_MS = 500;

export function placeElement({ style }: HTMLElement, { x, y, width, height }: Area): void {
  Object.assign(style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
}

/** The elements of one layer: its window's area, and within that the canvas that holds the source rectangle. */
export class LayerCanvas {
  readonly element = document.createElement('div');
  readonly subtitles = new SubtitleOverlay();
  readonly #canvas = this.element.appendChild(document.createElement('canvas'));
  readonly #context = this.#canvas.getContext('2d', { alpha: false });
  #source: Area = { x: 0, y: 0, width: 1, height: 1 };
  #pixels: Size = this.#source;

  constructor() {
    this.element.className = 'picture-layer';
    this.element.append(this.subtitles.element);
  }

  /** Returns whether the picture must be drawn again. */
  arrange(view: View, surface: Size): boolean {
    const room = view.room === 'fill' ? wholeArea(surface) : view.room;
    const area = drawnAreaOf(view, room);
    placeElement(this.element, room);
    placeElement(this.#canvas, area);
    placeElement(this.subtitles.element, area);
    this.subtitles.choose(view.isBlank ? undefined : view.subtitles);
    this.element.hidden = !view.isVisible;
    this.element.classList.toggle('picture-layer-window', view.isChild);
    this.#canvas.classList.toggle('picture-blank', view.isBlank);
    // The compositor enlarges well and for nothing, but it shrinks badly, and shrinking here leaves it less to copy.
    const [width, height] = (['width', 'height'] as const).map((side) =>
      Math.max(1, Math.min(view.source[side], Math.round(area[side] * devicePixelRatio))),
    );
    const before = JSON.stringify([this.#source, this.#pixels]);
    this.#source = view.source;
    this.#pixels = { width, height };
    return before !== JSON.stringify([this.#source, this.#pixels]);
  }

  /** Draws a whole stored picture, of which the source rectangle shows. */
  draw(image: CanvasImageSource, shape: PictureShape): void {
    const context = this.#context;
    if (!context) return;
    const { width, height } = this.#pixels;
    // Setting a canvas's size clears it, so that waits until there is something to draw.
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    const source = this.#source;
    const whole = uprightSize(shape);
    context.imageSmoothingQuality = width * 2 < source.width ? 'medium' : 'low';
    context.setTransform(width / source.width, 0, 0, height / source.height, 0, 0);
    context.translate(whole.width / 2 - source.x, whole.height / 2 - source.y);
    if (shape.quarterTurns) context.rotate((shape.quarterTurns * Math.PI) / 2);
    if (shape.isMirrored) context.scale(-1, 1);
    context.drawImage(image, -shape.width / 2, -shape.height / 2, shape.width, shape.height);
  }
}

/** Resolves once what has been drawn is on its way to the screen, or at once where nothing would be seen. */
export function presented(): Promise<void> {
  return new Promise((resolve) => {
    if (document.hidden) return resolve();
    // A window that is covered or minimised gets no animation frames.
    const timer = setTimeout(resolve, PRESENT_TIMEOUT_MS);
    const finish = (): void => {
      clearTimeout(timer);
      resolve();
    };
    requestAnimationFrame(() => requestAnimationFrame(finish));
  });
}
