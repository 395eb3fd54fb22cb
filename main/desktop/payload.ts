// Checks for what a window sends. They compose: `is.object({ line: is.text, at: is.optional(is.integer) })`.

export type Check<T> = (value: unknown) => value is T;

export const MAX_TEXT_CHARACTERS = 16 * 2 ** 20;
export const MAX_LIST_ITEMS = 1_000_000;

export const nothing: Check<void> = (value): value is void => value === undefined;
export const boolean: Check<boolean> = (value) => typeof value === 'boolean';
export const number: Check<number> = (value): value is number => Number.isFinite(value);
export const integer: Check<number> = (value): value is number => Number.isSafeInteger(value);
export const text: Check<string> = (value): value is string =>
  typeof value === 'string' && value.length <= MAX_TEXT_CHARACTERS;

export function between(lowest: number, highest: number): Check<number> {
  return (value): value is number => number(value) && value >= lowest && value <= highest;
}

export function oneOf<const T>(...allowed: readonly T[]): Check<T> {
  return (value): value is T => allowed.includes(value as T);
}

export function either<A, B>(first: Check<A>, second: Check<B>): Check<A | B> {
  return (value) => first(value) || second(value);
}

export function optional<T>(check: Check<T>): Check<T | undefined> {
  return (value) => value === undefined || check(value);
}

export function list<T>(check: Check<T>): Check<T[]> {
  // Array.from, because `every` passes over holes.
  return (value): value is T[] =>
    Array.isArray(value) && value.length <= MAX_LIST_ITEMS && Array.from(value).every((item) => check(item));
}

/** An object with these fields and no others. */
export function object<T extends object>(fields: { [Key in keyof T]: Check<T[Key]> }): Check<T> {
  const checks = Object.entries<Check<unknown>>(fields);
  return (value): value is T =>
    typeof value === 'object' &&
    value !== null &&
    Object.keys(value).every((key) => Object.hasOwn(fields, key)) &&
    checks.every(([key, check]) => check((value as Record<string, unknown>)[key]));
}
