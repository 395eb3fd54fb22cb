/** Ends a subscription. */
export type Unsubscribe = () => void;

/** A typed event. */
export class Emitter<T = void> {
  readonly #listeners = new Set<(event: T) => void>();

  get hasListeners(): boolean {
    return this.#listeners.size > 0;
  }

  /** Bound, so that an owner can publish it alone and keep `emit` private. */
  readonly on = (listener: (event: T) => void): Unsubscribe => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  emit(event: T): void {
    for (const listener of [...this.#listeners]) listener(event);
  }
}

/** Resolves with the next event of an emitter's `on`. */
export function nextEvent<T>(on: (listener: (event: T) => void) => Unsubscribe): Promise<T> {
  return new Promise((resolve) => {
    const cancel = on((event) => {
      cancel();
      resolve(event);
    });
  });
}
