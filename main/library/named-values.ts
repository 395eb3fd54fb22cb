import type { Store } from './store.js';

/** Plain data by name, stored as JSON. */
export class NamedValues {
  constructor(
    private readonly store: Store,
    private readonly table: 'settings' | 'mixer_levels',
  ) {}

  /** @param isValid What is stored may come from another version, so it counts only if it passes. */
  get<T>(name: string, isValid: (value: unknown) => value is T): T | undefined {
    const [row] = this.store.rows<{ json: string }>(`SELECT json FROM ${this.table} WHERE name = ?`, name);
    const value = row && parse(row.json);
    return isValid(value) ? value : undefined;
  }

  all(): Record<string, unknown> {
    const rows = this.store.rows<{ name: string; json: string }>(`SELECT name, json FROM ${this.table}`);
    return Object.fromEntries(rows.map(({ name, json }) => [name, parse(json)]));
  }

  /** Undefined removes it. */
  set(name: string, value: unknown): void {
    if (value === undefined) this.store.write(`DELETE FROM ${this.table} WHERE name = ?`, name);
    else this.store.write(`REPLACE INTO ${this.table} (name, json) VALUES (?, ?)`, name, JSON.stringify(value));
  }
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
