export type MaybePromise<T> = T | Promise<T>;

export interface Deferred<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(reason: unknown): void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function deferred<T = void>(): Deferred<T> {
  let resolve!: (value: T) => void;
  let reject!: (reason: unknown) => void;
  const promise = new Promise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise, resolve, reject };
}

/** `then` that stays synchronous when it can, which keeps a polled `status` off the microtask queue. */
export function andThen<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Runs tasks one after another. A task that finds the queue idle runs at once. */
export class TaskQueue {
  #tail: Promise<void> | undefined;

  run<T>(task: () => MaybePromise<T>): MaybePromise<T> {
    const result = this.#tail ? this.#tail.then(task) : task();
    if (result instanceof Promise) {
      const release = (): void => {
        if (this.#tail === tail) this.#tail = undefined;
      };
      const tail = result.then(release, release);
      this.#tail = tail;
    }
    return result;
  }
}
