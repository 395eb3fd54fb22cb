declare class MediaStreamTrackGenerator extends MediaStreamTrack {
  constructor(init: { kind: 'video' });
  readonly writable: WritableStream<VideoFrame>;
}

/** A playing element wakes the compositor at every refresh and keeps the screen on, so one that is not fed pauses. */
const REST_AFTER_MS = 500;
/** An element that is only just starting drops what it is given, so an unconfirmed picture is sent again. */
const RESEND_MS = 60;
/** A window that is covered confirms nothing. */
const MAX_SENDS = 10;
const MICROSECONDS_PER_SECOND = 1e6;

/**
 * Puts pictures on the screen through a `<video>` element that is fed one frame at a time. They go straight to the
 * compositor, which without a graphics card takes a fraction of the work of drawing them on a canvas.
 */
export class VideoOutlet {
  readonly element = document.createElement('video');
  readonly #track = new MediaStreamTrackGenerator({ kind: 'video' });
  readonly #writer = this.#track.writable.getWriter();
  readonly #onVisibilityChange = (): void => this.refresh();
  /** Its timestamp, in seconds, is its number among all that were shown. */
  #latest: VideoFrame | undefined;
  #shownCount = 0;
  #confirmedCount = 0;
  #restTimer: number | undefined;

  constructor() {
    Object.assign(this.element, { muted: true, ariaHidden: 'true', srcObject: new MediaStream([this.#track]) });
    document.addEventListener('visibilitychange', this.#onVisibilityChange);
  }

  /** The caller keeps the image. */
  show(image: VideoFrame | ImageBitmap): void {
    this.#latest?.close();
    this.#latest = new VideoFrame(image, { timestamp: ++this.#shownCount * MICROSECONDS_PER_SECOND, alpha: 'discard' });
    if (this.element.paused) void this.presented();
    else this.#send();
  }

  /** Shows the latest picture again, for an element that could not be seen when it came. */
  refresh(): void {
    this.#confirmedCount = 0;
    void this.presented();
  }

  /** Resolves once the latest picture has gone to the screen, or when it is clear that it will not. */
  async presented(): Promise<void> {
    const wanted = this.#shownCount;
    for (let sends = 0; sends < MAX_SENDS && this.#latest && this.#confirmedCount < wanted; sends++) {
      if (document.hidden || !this.element.checkVisibility()) return;
      this.#send();
      await this.#confirmation();
    }
  }

  close(): void {
    document.removeEventListener('visibilitychange', this.#onVisibilityChange);
    clearTimeout(this.#restTimer);
    this.#latest?.close();
    this.#latest = undefined;
    this.#track.stop();
    this.element.srcObject = null;
  }

  #send(): void {
    if (!this.#latest) return;
    // Either fails only when a pause or the close overtakes it.
    if (this.element.paused) this.element.play().catch(() => {});
    this.#writer.write(this.#latest.clone()).catch(() => {});
    clearTimeout(this.#restTimer);
    this.#restTimer = window.setTimeout(() => this.element.pause(), REST_AFTER_MS);
  }

  #confirmation(): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, RESEND_MS);
      this.element.requestVideoFrameCallback((_, { mediaTime }) => {
        this.#confirmedCount = Math.max(this.#confirmedCount, Math.round(mediaTime));
        resolve();
      });
    });
  }
}
