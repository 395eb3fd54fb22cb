import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText } from './text.js';

const SHORT_TEXTS = {
  'windows-1252': [
    'Café',
    'Björk',
    'Motörhead',
    'Señor',
    'Größe',
    'À bientôt',
    'Don’t',
    'São João',
    'Blåbær',
    'Été',
    '10×15',
    'Nº 2',
  ],
  'windows-1251': ['Кино', 'Трек 01', 'Группа крови', 'ПРИВЕТ', 'Ночь', 'Пісня про рушник'],
  gbk: ['月亮代表我的心', '你好', '周杰伦', '最後圓舞曲', '茉莉花', '第一集'],
  shift_jis: ['さくら', '東京', '夜に駆ける', 'トラック1', '序曲'],
  big5: ['月亮代表我的心', '小城故事'],
  'euc-kr': ['사랑해요', '아리랑'],
  'windows-1250': ['Příliš žluťoučký kůň', 'Zażółć gęślą jaźń'],
  'windows-1253': ['Καλημέρα κόσμε'],
  'windows-1254': ['Barış Manço'],
  'windows-1255': ['ירושלים של זהב'],
  'windows-1256': ['مرحبا بالعالم'],
  'koi8-r': ['Группа крови'],
};

test.each(Object.entries(SHORT_TEXTS))('a few words in %s are enough', (encoding, texts) => {
  const lines = texts.map((text) => `TITLE "${text}"\n`);
  expect(lines.map((line) => decodeText(iconv.encode(line, encoding)))).toEqual(lines);
});

test.each(['utf-8', 'utf-16le', 'utf-16be'])('%s reads alike with and without a mark', (encoding) => {
  for (const addBOM of [true, false]) {
    expect(decodeText(iconv.encode('a é\r\nж\r', encoding, { addBOM }))).toBe('a é\nж\n');
  }
});

test('bytes after a DOS end of file do not change the encoding', () => {
  expect(decodeText(Buffer.concat([Buffer.from('é\x1a'), Buffer.from([0xff, 0xc0])]))).toBe('é');
});

test('one bad byte does not overrule a UTF-8 mark', () => {
  expect(decodeText(Buffer.concat([Buffer.from('\ufeffé'), Buffer.from([0xff])]))).toBe('é\ufffd');
});

test('a named code page is not second-guessed', () => {
  expect(decodeText(iconv.encode('Кино', 'windows-1251'), 'windows-1252')).toBe('Êèíî');
});
