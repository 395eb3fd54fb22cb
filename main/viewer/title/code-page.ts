import { isAscii } from 'node:buffer';
import { decodeAs, guessCodePage } from '../../media/text.js';

const WESTERN = 'windows-1252';

/** Each code page, with the font character set and the primary language ids that call for it. */
const CODE_PAGES: [name: string, charset: number, languages: number[]][] = [
  ['shift_jis', 128, [0x11]],
  ['cp949', 129, [0x12]],
  ['gbk', 134, [0x04]],
  ['big5', 136, []],
  ['windows-1253', 161, [0x08]],
  ['windows-1254', 162, [0x1f]],
  ['windows-1258', 163, [0x2a]],
  ['windows-1255', 177, [0x0d]],
  ['windows-1256', 178, [0x01, 0x20, 0x29]],
  ['windows-1257', 186, [0x25, 0x26, 0x27]],
  ['windows-1251', 204, [0x02, 0x19, 0x22, 0x23, 0x2f]],
  ['windows-874', 222, [0x1e]],
  ['windows-1250', 238, [0x05, 0x0e, 0x15, 0x18, 0x1a, 0x1b, 0x1c, 0x24]],
];
const TRADITIONAL_CHINESE_LOCALES = [0x0404, 0x0c04, 0x1404];

/** The code page that a title declares, if it is not the Western one. */
export function declaredCodePage(charset: number | undefined, locale: number | undefined): string | undefined {
  const byCharset = CODE_PAGES.find((entry) => entry[1] === charset);
  if (byCharset || locale === undefined) return byCharset?.[0];
  if (TRADITIONAL_CHINESE_LOCALES.includes(locale)) return 'big5';
  return CODE_PAGES.find((entry) => entry[2].includes(locale & 0x3ff))?.[0];
}

/** Titles before Windows 95 declare no script. Western text is mostly ASCII, so only other text is worth a guess. */
export function codePageOfSample(sample: Buffer): string {
  const high = sample.filter((byte) => byte >= 0x80).length;
  const letters = sample.filter((byte) => byte >= 0x41).length;
  return high >= 16 && high > letters * 0.3 ? guessCodePage(sample) : WESTERN;
}

export function decodeBytes(bytes: Buffer, codePage: string): string {
  return isAscii(bytes) ? bytes.toString('latin1') : decodeAs(bytes, codePage);
}

/** What the two symbol fonts of Windows draw for runs of bytes. Neither font is on other systems. */
const SYMBOL_FONTS: Record<string, [firstByte: number, characters: string][]> = {
  symbol: [
    [0x20, ' !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼'],
    [0xa0, '€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑'],
  ],
  wingdings: [
    [0x20, ' ✏✂✁'],
    [0x28, '☎✆✉'],
    [0x45, '☜☞☝☟✋☺'],
    [0x6c, '●❍■□◻❑❒⬧⧫◆❖⬥⌧'],
    [0x80, '⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿'],
    [0x9e, '·•▪○'],
    [0xa7, '▪◻▲✦★'],
    [0xd7, '◄➢▲▼'],
    [0xdf, '←→↑↓↖↗↙↘←➔↑↓'],
    [0xef, '⇦⇨⇧⇩⬄⇳'],
    [0xfb, '✗✓☒☑'],
  ],
};

/** Decodes text as it looks in a font. A symbol with no known likeness becomes a bullet, which most of them were. */
export function decodeInFace(bytes: Buffer, face: string, codePage: string): string {
  const key = face.toLowerCase();
  if (!Object.hasOwn(SYMBOL_FONTS, key)) return decodeBytes(bytes, codePage);
  const likeness = (byte: number): string => {
    const run = SYMBOL_FONTS[key].findLast(([firstByte]) => firstByte <= byte);
    return run?.[1][byte - run[0]] ?? '•';
  };
  return Array.from(bytes, likeness).join('');
}
