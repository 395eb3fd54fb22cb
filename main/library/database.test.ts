import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { tempFolder } from '../testing/engine.js';
import { mutate, seededRandom } from '../testing/fuzz.js';
import { openDatabase, type OpenedDatabase } from './database.js';
import { MIGRATIONS } from './schema.js';
import { testLibrary } from './testing/library.js';

const FIRST = 'CREATE TABLE songs (name TEXT)';
const SECOND = "ALTER TABLE songs ADD COLUMN stars INTEGER; UPDATE songs SET stars = 3 WHERE name = 'old'";

const newFile = (): string => path.join(tempFolder(), 'home', 'library.db');

function open(file: string, migrations?: readonly string[]): OpenedDatabase {
  const opened = openDatabase(file, migrations);
  onTestFinished(() => void opened.database.close());
  return opened;
}

function fileWithSong(migrations: string[]): string {
  const file = newFile();
  openDatabase(file, migrations).database.exec("INSERT INTO songs (name) VALUES ('old')").close();
  return file;
}

function filledLibrary(): string {
  const { library, file } = testLibrary();
  const written = Array.from({ length: 400 }, (_, id) => ({ id, rank: id, location: `/music/song ${id}.mp3` }));
  library.playlists.change('player', { written });
  library.settings.set('theme', 'dark');
  library.close();
  return file;
}

describe('versions', () => {
  test('a new library has the latest version and a write-ahead log', () => {
    const { database, notice } = open(newFile());
    expect(notice).toBeUndefined();
    expect(database.pragma('user_version', { simple: true })).toBe(MIGRATIONS.length);
    expect(database.pragma('journal_mode', { simple: true })).toBe('wal');
  });

  test('an older one is migrated, and keeps its rows', () => {
    const { database, notice } = open(fileWithSong([FIRST]), [FIRST, SECOND]);
    expect(notice).toBeUndefined();
    expect(database.prepare('SELECT * FROM songs').all()).toEqual([{ name: 'old', stars: 3 }]);
    expect(database.pragma('user_version', { simple: true })).toBe(2);
  });

  test('a migration that fails changes nothing, and the file stays where it is', () => {
    const file = fileWithSong([FIRST]);
    const unique = 'INSERT INTO songs (name) SELECT name FROM songs; CREATE UNIQUE INDEX one_each ON songs (name)';
    expect(open(file, [FIRST, SECOND, unique]).notice).toMatch(/could not be opened.*UNIQUE/);
    expect(open(file, [FIRST]).database.prepare('SELECT * FROM songs').all()).toEqual([{ name: 'old' }]);
  });

  test('a newer one is left byte for byte, and so is its log', () => {
    const source = fileWithSong([FIRST]);
    open(source, [FIRST, SECOND]);
    // Copied while open, as a kill would leave it: only the log says that it is newer.
    const file = path.join(tempFolder(), 'library.db');
    for (const suffix of ['', '-wal']) fs.copyFileSync(source + suffix, file + suffix);

    const { database, notice } = openDatabase(file, [FIRST]);
    database.exec("INSERT INTO songs VALUES ('unsaved')").close();
    expect(notice).toMatch(/newer Canyon, and is left untouched/);
    for (const suffix of ['', '-wal']) expect(fs.readFileSync(file + suffix)).toEqual(fs.readFileSync(source + suffix));
  });
});

describe('damage', () => {
  test.each<[string, (bytes: Buffer) => Buffer]>([
    ['not a database', () => Buffer.from('Dear diary, '.repeat(500))],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['a page of noise', (bytes) => Buffer.from(bytes).fill(0xa5, bytes.length - 4096)],
  ])('%s: the file is set aside whole, with a notice', (_, damage) => {
    const file = filledLibrary();
    const damaged = damage(fs.readFileSync(file));
    fs.writeFileSync(file, damaged);

    const { library, warnings } = testLibrary(file);
    const aside = file.replace('library.db', 'library.damaged-1.db');
    expect(warnings).toEqual([expect.stringContaining(aside)]);
    expect(fs.readFileSync(aside).equals(damaged)).toBe(true);
    library.settings.set('theme', 'light');
    library.close();
    expect(testLibrary(file).library.settings.all()).toEqual({ theme: 'light' });
  });

  test('a library that has lost a table is damaged too', () => {
    const file = filledLibrary();
    openDatabase(file).database.exec('DROP TABLE settings').close();
    expect(testLibrary(file).warnings).toEqual([expect.stringContaining('library.damaged-1.db')]);
  });

  test('a second damaged file does not replace the first', () => {
    const file = path.join(
      tempFolder({ 'library.db': 'second'.repeat(99), 'library.damaged-1.db': 'first' }),
      'library.db',
    );
    expect(open(file).notice).toContain('library.damaged-2.db');
    expect(fs.readFileSync(file.replace('.db', '.damaged-1.db'), 'utf8')).toBe('first');
  });

  test('a home that cannot be made gives a library in memory', () => {
    const { library, warnings } = testLibrary(path.join(tempFolder({ home: 'a file' }), 'home', 'library.db'));
    library.settings.set('theme', 'dark');
    expect(library.settings.all()).toEqual({ theme: 'dark' });
    expect(warnings).toEqual([expect.stringMatching(/could not be opened.*will not be saved/)]);
  });

  test('whatever is done to the file, the library that opens works', () => {
    const sound = fs.readFileSync(filledLibrary());
    const random = seededRandom(5);
    for (let round = 0; round < 40; round++) {
      const { library } = testLibrary(path.join(tempFolder({ 'library.db': mutate(sound, random) }), 'library.db'));
      library.playlists.entries('player');
      library.settings.set('round', round);
      expect(library.settings.all().round).toBe(round);
    }
  });
});
