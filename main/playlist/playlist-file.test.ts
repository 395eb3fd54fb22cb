import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { iconv } from '../media/code-page.js';
import { tempFolder } from '../testing/engine.js';
import { fuzz } from '../testing/fuzz.js';
import {
  MAX_LINE_CHARACTERS,
  MAX_PLAYLIST_BYTES,
  parsePlaylist,
  readPlaylist,
  writePlaylist,
} from './playlist-file.js';
import type { Item } from './playlist.js';

const parse = (text: string | Buffer, file = '/music/list.m3u'): Item[] => parsePlaylist(Buffer.from(text), file);
const locationsIn = (text: string, file?: string): string[] => parse(text, file).map(({ location }) => location);

const M3U = '#EXTM3U\n#EXTINF:215,Björk - Jóga\nBjörk/01 Jóga.mp3\n#EXTINF:61,Café, später\nCafé.ogg\n';
const PLS = `[playlist]
File1=Björk/01 Jóga.mp3
Title1=Björk - Jóga
Length1=215
File2=Café.ogg
Title2=Café, später
Length2=61
NumberOfEntries=2
Version=2
`;
const ITEMS = [
  { location: '/music/Björk/01 Jóga.mp3', title: 'Björk - Jóga', lengthMs: 215_000 },
  { location: '/music/Café.ogg', title: 'Café, später', lengthMs: 61_000 },
];

const SAVINGS: Record<string, (text: string) => Buffer | string> = {
  'UTF-8': (text) => text,
  'UTF-8 with a mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'Windows-1252 with backslashes': (text) => iconv().encode(text.replaceAll('/', '\\'), 'windows-1252'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'a DOS end-of-file byte': (text) => `${text}\x1a\0\0`,
  'blank lines and stray blanks': (text) => `\n${text.replaceAll('\n', ' \t\n\n ')}`,
  'no last line end': (text) => text.trimEnd(),
};

describe.each(Object.entries(SAVINGS))('saved as %s', (_, save) => {
  test('M3U', () => expect(parse(save(M3U))).toEqual(ITEMS));
  test('PLS', () => expect(parse(save(PLS))).toEqual(ITEMS));
});

describe('entries', () => {
  test.each([
    ['a relative path', '../other/a.mp3', '/other/a.mp3'],
    ['a quoted path', '"a b.mp3"', '/music/a b.mp3'],
    ['a file address', 'file:///srv/A%20%26%20B%C3%A9.mp3', '/srv/A & Bé.mp3'],
    ['a file address on localhost', 'file://localhost/srv/a.mp3', '/srv/a.mp3'],
    ['a file address that is not escaped', 'file:///srv/100% #1.mp3', '/srv/100% #1.mp3'],
    ['a stream', 'http://radio.example/live?a=1', 'http://radio.example/live?a=1'],
    ['a Windows share', '\\\\nas\\music\\a.mp3', 'smb://nas/music/a.mp3'],
    ['a file address on another host', 'file://nas/music/a.mp3', 'smb://nas/music/a.mp3'],
  ])('%s', (_, line, location) => expect(locationsIn(line)).toEqual([location]));

  test('an escaped relative path is unescaped, unless a file has that very name', () => {
    const folder = tempFolder({ 'a b.mp3': '', 'c%20d.mp3': '' });
    expect(locationsIn('a%20b.mp3\nc%20d.mp3', path.join(folder, 'list.m3u'))).toEqual(
      ['a b.mp3', 'c%20d.mp3'].map((name) => path.join(folder, name)),
    );
  });

  test('a path with a drive letter is looked for beside the playlist, in any letter case', () => {
    const folder = tempFolder({ 'Album/a.mp3': '' });
    const lines = 'D:\\My Music\\Album\\a.mp3\nfile:///D:/Album/a.mp3\nC:\\MUSIC\\ALBUM\\A.MP3';
    expect(locationsIn(lines, path.join(folder, 'list.m3u'))).toEqual(
      ['Album/a.mp3', 'Album/a.mp3', 'ALBUM/A.MP3'].map((name) => path.join(folder, name)),
    );
  });

  test('M3U: attributes, fractions, unknown lengths and other directives', () => {
    const text = '#EXTINF:-1 logo="a,b",Radio\n#EXTVLCOPT:x=1\na.mp3\n#extinf:1.5,\nb.mp3\n# note\nc.mp3';
    expect(parse(text)).toEqual([
      { location: '/music/a.mp3', title: 'Radio' },
      { location: '/music/b.mp3', lengthMs: 1500 },
      { location: '/music/c.mp3' },
    ]);
  });

  test('M3U: a name that looks like a PLS key does not change the format', () => {
    expect(locationsIn('#EXTM3U\nfile1=intro.mp3\nb.mp3')).toEqual(['/music/file1=intro.mp3', '/music/b.mp3']);
  });

  test('PLS: the numbers give the order, whatever the count and the case', () => {
    const text = '[Playlist]\nNumberOfEntries=1\nFILE10 = c.mp3\nfile2=b=2.mp3\nTitle3=lost\nFile1=a.mp3\nLength1=-1';
    expect(parse(text)).toEqual(['a', 'b=2', 'c'].map((name) => ({ location: `/music/${name}.mp3` })));
  });
});

describe('writing', () => {
  test.each([
    ['list.m3u8', M3U],
    ['list.pls', PLS],
  ])('%s has the usual form, with paths that can move with it', async (name, text) => {
    const file = path.join(tempFolder(), name);
    await writePlaylist(parse(text, file), file);
    expect(fs.readFileSync(file, 'utf8')).toBe(text);
  });

  test.each(['list.m3u', 'list.pls'])('awkward names come back from %s', async (name) => {
    const names = [
      '#1.mp3',
      ' lead.mp3',
      'two\nlines.mp3',
      '"q"',
      'file1=a.mp3',
      'a%20b.mp3',
      'back\\slash.mp3',
      'C:/a',
    ];
    const folder = tempFolder(Object.fromEntries(names.map((each) => [each, ''])));
    const locations = [...names.map((each) => path.join(folder, each)), '/elsewhere/a.mp3', 'https://radio.example/'];
    await writePlaylist(
      locations.map((location) => ({ location, title: 'A\n/etc/b.mp3' })),
      path.join(folder, name),
    );
    expect(readPlaylist(path.join(folder, name))).toEqual(
      locations.map((location) => ({ location, title: 'A /etc/b.mp3' })),
    );
  });
});

describe('bad input', () => {
  test('what is not a playlist is refused by line', () => {
    expect(() => parse('a.mp3\nID3\0\0\0')).toThrow('line 2 is not text');
    expect(() => parse('a'.repeat(MAX_LINE_CHARACTERS + 1))).toThrow(/line 1 is over \d+ characters/);
  });

  test('a huge file is refused unread', () => {
    const file = path.join(tempFolder({ 'big.m3u': '' }), 'big.m3u');
    fs.truncateSync(file, MAX_PLAYLIST_BYTES + 1);
    expect(() => readPlaylist(file)).toThrow('the limit for a playlist');
  });

  test('damaged playlists parse or give a named error', async () => {
    const file = path.join(tempFolder(), 'list.m3u');
    const places = 'file:///C:/a%20b.mp3\nD:\\x\\y.mp3\n\\\\nas\\a.mp3\nfile://localhost/%00\nhttp://a/b\nC:/\n';
    const fixtures = [M3U, PLS, places].flatMap((text) =>
      Object.values(SAVINGS).map((save) => Buffer.from(save(text))),
    );
    await fuzz(fixtures, (bytes) => {
      for (const { location } of parsePlaylist(bytes, file)) expect(location).toMatch(/^(\/|.+:\/\/)/);
    });
  });
});
