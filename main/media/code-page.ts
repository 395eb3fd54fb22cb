// Guesses a code page by reading the bytes in each one and asking how surprising the result is, in bits. Detectors
// that count n-grams need paragraphs; a CUE sheet or a playlist often has two or three words to go by.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Loaded on first use: most text is UTF-8, and the tables would slow every start. */
export function iconv(): typeof import('iconv-lite') {
  return require('iconv-lite') as typeof import('iconv-lite');
}

interface Candidate {
  encoding: string;
  /** The handicap of a code page that is seldom met. */
  priorBits: number;
  /** Its letters stand among ASCII ones, where another script's stand apart. */
  isLatin?: boolean;
  /** What a letter outside ASCII costs. */
  letterBits(letter: string): number;
}

const ASCII_BITS = 4.5;
const PUNCTUATION = '’‘“”„«»–—…¡¿°ºª×·©®€£\u00a0、。，．・：；！？（）「」『』【】《》〜～\u3000ー،؟';
const PUNCTUATION_BITS = 8;
const SYMBOL_BITS = 15;
const IMPOSSIBLE_BITS = 40;
const SAMPLE_BYTES = 4096;

/** An alphabet, commonest letter first. */
function alphabet(letters: string, firstBits = 3.3): Candidate['letterBits'] {
  return (letter) => {
    const rank = letters.indexOf(letter.toLowerCase()[0]);
    return rank < 0 ? 12 : firstBits + rank * 0.16;
  };
}

/** East Asian standards put their everyday characters in one block of codes. */
function isInBlock(letter: string, encoding: string, first: number, last: number): boolean {
  const bytes = iconv().encode(letter, encoding);
  const code = bytes.length === 2 ? bytes.readUInt16BE() : 0;
  return code >= first && code <= last && (encoding !== 'gbk' || bytes[1] > 0xa0);
}

const FREQUENT_HAN =
  '的一是不了在人有我他这這个個们們中来來上大为為和国國地到以说說时時要就出会會可也你对對生能而子那得于着下自之年过過发發后後作里用道行所然家' +
  '事成方多经么麼去法学如都同现当没动面起看定天分还进好小部其些主样理心她本前开但因只从想实日月风風花雨夜爱愛情歌曲梦夢海水山春光乐樂音第集最';
const FREQUENT_HANGUL =
  '이다의는에을를하고가지한로기사서은도리자대어나시인수일그아정해적들있부으게상주라전제요만스보구면장과여니내우마소없거했습합할것무오음랑노래너날밤';

function han(isEveryday: (letter: string) => boolean): Candidate['letterBits'] {
  return (letter) => {
    if (FREQUENT_HAN.includes(letter)) return 8.5;
    return /\p{Script=Han}/u.test(letter) && isEveryday(letter) ? 12.5 : 19;
  };
}

const simplified = han((letter) => isInBlock(letter, 'gbk', 0xb0a1, 0xd7f9));
const traditional = han((letter) => isInBlock(letter, 'big5', 0xa440, 0xc67e));
const chinese = (letter: string): number => Math.min(simplified(letter), traditional(letter) + 1.5);
const kanji = han((letter) => isInBlock(letter, 'shift_jis', 0x889f, 0x9872));
const japanese = (letter: string): number => (/[ぁ-ヶ]/.test(letter) ? 7 : kanji(letter));
const korean = (letter: string): number =>
  FREQUENT_HANGUL.includes(letter) ? 7.5 : isInBlock(letter, 'euc-kr', 0xb0a1, 0xc8fe) ? 12.4 : 20;
const cyrillic = alphabet('оеаинтсрвлкмдпуяыьгзбчйіхжшюцщэфъёїєј');
const centralEuropean = alphabet('áéíłóěęąčřšžżśýőăćöüńůşţúäîâűľňźťďđ', 4.2);

const CANDIDATES: readonly Candidate[] = [
  { encoding: 'windows-1252', priorBits: 0, isLatin: true, letterBits: alphabet('éäüöáóíèàñçãåêúøßæôâõòùìîëûïœ', 4) },
  { encoding: 'windows-1251', priorBits: 2, letterBits: cyrillic },
  { encoding: 'gbk', priorBits: 2, letterBits: chinese },
  { encoding: 'shift_jis', priorBits: 2, letterBits: japanese },
  { encoding: 'big5', priorBits: 3, letterBits: traditional },
  { encoding: 'euc-kr', priorBits: 3, letterBits: korean },
  { encoding: 'windows-1250', priorBits: 4, isLatin: true, letterBits: centralEuropean },
  { encoding: 'windows-1254', priorBits: 5, isLatin: true, letterBits: alphabet('ıiüşçğöâî', 4) },
  { encoding: 'iso-8859-2', priorBits: 6, isLatin: true, letterBits: centralEuropean },
  { encoding: 'windows-1253', priorBits: 6, letterBits: alphabet('αοτεινρσκπμυηλςίόάέδγήύωχθφώβξζψ') },
  { encoding: 'windows-1255', priorBits: 7, letterBits: alphabet('יוהלתארמבנשעםדקחפסכןגטצזךףץ') },
  { encoding: 'windows-1256', priorBits: 7, letterBits: alphabet('اليمورنتدبةعفسهكقحأجصطخشإىزضغذثئءظآؤ') },
  { encoding: 'euc-jp', priorBits: 7, letterBits: japanese },
  { encoding: 'koi8-r', priorBits: 7, letterBits: cyrillic },
  { encoding: 'cp866', priorBits: 7, letterBits: cyrillic },
];

const isAscii = (character: string): boolean => character < '\x80';
const isLetter = (character: string): boolean => /\p{L}/u.test(character);

function characterBits(character: string, candidate: Candidate): number {
  if (isAscii(character)) return ASCII_BITS;
  if (PUNCTUATION.includes(character)) return PUNCTUATION_BITS;
  if (isLetter(character)) return candidate.letterBits(character);
  return /[\p{C}\ufffd]/u.test(character) ? IMPOSSIBLE_BITS : SYMBOL_BITS;
}

/** What a pair of neighbours costs on top: words keep to one script and one case, and accents come singly. */
function pairBits(before: string, after: string, { isLatin }: Candidate): number {
  if ((isAscii(before) && isAscii(after)) || !isLetter(before)) return 0;
  if (!isLetter(after)) return '¡¿'.includes(after) ? 8 : 0;
  const caseBits = !/\p{Lu}/u.test(after) ? 0 : /\p{Ll}/u.test(before) ? 8 : 1;
  const isMixed = isAscii(before) !== isAscii(after);
  return caseBits + (isLatin ? (isMixed ? 0 : 4) : isMixed ? 7 : 0);
}

function surpriseBits(sample: Buffer, candidate: Candidate): number {
  const known = new Map<string, number>();
  let bits = candidate.priorBits;
  let before = ' ';
  for (const character of iconv().decode(sample, candidate.encoding)) {
    if (!known.has(character)) known.set(character, characterBits(character, candidate));
    bits += known.get(character)! + pairBits(before, character, candidate);
    before = character;
  }
  return bits;
}

/** The words that have bytes outside ASCII. No code page here uses a byte under 0x40 within a character. */
function tellingWords(bytes: Uint8Array): Buffer {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const words = new Set<string>();
  let length = 0;
  for (const [word] of text.matchAll(/[\x40-\xff]{1,512}/g)) {
    if (!/[\x80-\xff]/.test(word) || words.has(word)) continue;
    words.add(word);
    length += word.length;
    if (length > SAMPLE_BYTES) break;
  }
  return Buffer.from([...words].join(' '), 'latin1');
}

/** The code pages that text which is not Unicode may be in, likeliest first. */
export function rankCodePages(bytes: Uint8Array): string[] {
  const sample = tellingWords(bytes);
  return CANDIDATES.map((candidate) => ({ encoding: candidate.encoding, bits: surpriseBits(sample, candidate) }))
    .sort((a, b) => a.bits - b.bits)
    .map(({ encoding }) => encoding);
}
