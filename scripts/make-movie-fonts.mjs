// Makes assets/fonts/movie-fonts.json.gz, the bitmap fonts for text in Multimedia Movies, from X.Org's font-adobe-75dpi.
// The result is committed. To make it again on Debian: apt-get install xfonts-75dpi pcf2bdf
import iconv from 'iconv-lite';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

const FONT_FOLDER = process.argv[2] ?? '/usr/share/fonts/X11/75dpi';
const FAMILIES = {
  sans: 'helvR',
  'sans bold': 'helvB',
  serif: 'timR',
  'serif bold': 'timB',
  fixed: 'courR',
  'fixed bold': 'courB',
};
const SIZES = [8, 10, 12, 14, 18, 24];
const MAC_ROMAN = iconv.decode(Buffer.from(Array.from({ length: 224 }, (_, index) => 32 + index)), 'macintosh');
const GLYPH =
  /^ENCODING (\d+)\n.*\nDWIDTH (\d+).*\nBBX \d+ (\d+) (\S+) (\S+)\n(?:ATTRIBUTES.*\n)?BITMAP\n([^]*?)ENDCHAR/gm;

/** Each glyph is its advance, then y, left and right for each run of black pixels, from the pen on the baseline. */
function readGlyphs(name) {
  const bdf = execFileSync('pcf2bdf', [path.join(FONT_FOLDER, `${name}.pcf.gz`)], { encoding: 'latin1' });
  const glyphs = {};
  for (const match of bdf.matchAll(GLYPH)) {
    const [code, advance, height, left, bottom] = match.slice(1, 6).map(Number);
    const character = String.fromCodePoint(code);
    if (!MAC_ROMAN.includes(character)) continue;
    const runs = match[6].split('\n').flatMap((hex, row) => {
      const bits = [...hex].map((digit) => parseInt(digit, 16).toString(2).padStart(4, '0')).join('');
      return [...bits.matchAll(/1+/g)].flatMap((run) => [
        row - height - bottom,
        left + run.index,
        left + run.index + run[0].length,
      ]);
    });
    glyphs[character] = [advance, ...runs];
  }
  return glyphs;
}

const fonts = Object.fromEntries(
  Object.entries(FAMILIES).map(([family, prefix]) => [
    family,
    Object.fromEntries(SIZES.map((size) => [size, readGlyphs(prefix + String(size).padStart(2, '0'))])),
  ]),
);
const file = path.join(import.meta.dirname, '..', 'assets', 'fonts', 'movie-fonts.json.gz');
fs.writeFileSync(file, gzipSync(JSON.stringify(fonts), { level: 9 }));
