import type Sqlite from 'better-sqlite3';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { MIGRATIONS } from './schema.js';

export interface OpenedDatabase {
  database: Sqlite.Database;
  /** What the user should be told, when the usual file could not be used as it was. */
  notice?: string;
}

const COMPANION_SUFFIXES = ['-wal', '-shm', '-journal'];
const BUSY_TIMEOUT_MS = 2000;

class NewerVersionError extends Error {}
class DamageError extends Error {}

function connect(file: string, options?: Sqlite.Options): Sqlite.Database {
  // Required, not imported: Node would first scan this CommonJS package for its exports, and start-up waits on it.
  const Database = createRequire(import.meta.url)('better-sqlite3') as typeof Sqlite;
  return new Database(file, { timeout: BUSY_TIMEOUT_MS, ...options });
}

function versionOf(database: Sqlite.Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

function migrate(database: Sqlite.Database, migrations: readonly string[]): Sqlite.Database {
  if (versionOf(database) === migrations.length) return database;
  const upgrade = database.transaction(() => {
    for (const migration of migrations.slice(versionOf(database))) database.exec(migration);
    database.pragma(`user_version = ${migrations.length}`);
  });
  upgrade.immediate();
  return database;
}

function tablesOf(database: Sqlite.Database): string[] {
  return database.prepare<[], string>("SELECT sql FROM sqlite_schema WHERE type = 'table'").pluck().all();
}

/** SQLite's own check finds torn pages, but has no idea which tables there should be. */
function hasItsTables(database: Sqlite.Database, migrations: readonly string[]): boolean {
  const model = migrate(connect(':memory:'), migrations.slice(0, versionOf(database)));
  const [wanted, found] = [tablesOf(model), tablesOf(database)];
  model.close();
  return wanted.every((table) => found.includes(table));
}

/** Looks without writing: a connection that may write would fold the log into the file when it closed. */
function inspect(file: string, migrations: readonly string[]): void {
  const database = connect(file, { readonly: true });
  try {
    if (versionOf(database) > migrations.length) throw new NewerVersionError();
    const isWhole = database.pragma('quick_check(1)', { simple: true }) === 'ok';
    if (!isWhole || !hasItsTables(database, migrations)) throw new DamageError();
  } finally {
    database.close();
  }
}

function openFile(file: string, migrations: readonly string[]): Sqlite.Database {
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  // A rollback journal is left only by a kill during the very first start, and only a writer can clear it.
  if (fs.existsSync(file) && !fs.existsSync(`${file}-journal`)) inspect(file, migrations);
  const database = connect(file);
  try {
    if (versionOf(database) > migrations.length) throw new NewerVersionError();
    database.pragma('journal_mode = WAL');
    // With a write-ahead log this loses nothing to a kill, and spares the main thread a wait for the disk.
    database.pragma('synchronous = NORMAL');
    return migrate(database, migrations);
  } catch (error) {
    database.close();
    throw error;
  }
}

function isDamage(error: unknown): boolean {
  return error instanceof DamageError || /^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(String(Object(error).code));
}

function setAside(file: string): string {
  const { dir, name, ext } = path.parse(file);
  const nameFor = (count: number): string => path.join(dir, `${name}.damaged-${count}${ext}`);
  let count = 1;
  while (fs.existsSync(nameFor(count))) count++;
  for (const suffix of [...COMPANION_SUFFIXES, '']) {
    if (fs.existsSync(file + suffix)) fs.renameSync(file + suffix, nameFor(count) + suffix);
  }
  return nameFor(count);
}

function openOrReplace(file: string, migrations: readonly string[]): OpenedDatabase {
  try {
    return { database: openFile(file, migrations) };
  } catch (error) {
    if (!isDamage(error)) throw error;
    const notice = `Your library was damaged, so Canyon started a new one. The old one is kept as "${setAside(file)}".`;
    return { database: openFile(file, migrations), notice };
  }
}

/** Always gives a database: one in memory when the file cannot, or must not, be used. */
export function openDatabase(file: string, migrations = MIGRATIONS): OpenedDatabase {
  try {
    return openOrReplace(file, migrations);
  } catch (error) {
    const cause =
      error instanceof NewerVersionError
        ? 'comes from a newer Canyon, and is left untouched'
        : `could not be opened (${(error as Error).message})`;
    const notice = `The library "${file}" ${cause}. Settings and playlists will not be saved this time.`;
    return { database: migrate(connect(':memory:'), migrations), notice };
  }
}
