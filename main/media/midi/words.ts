// The words in a MIDI file: its name, its copyright and its lyrics.
import { isUtf8 } from 'node:buffer';
import { decodeAs, guessCodePage } from '../text.js';
import type { Sequence } from './sequence.js';
import { Meta, type TextEvent } from './track-reader.js';

export interface Syllable {
  timeUs: number;
  text: string;
}

export interface Words {
  /** The first track's name. */
  name: string;
  copyright: string;
  /** A karaoke file's title lines: the song, and usually then the artist. */
  titles: string[];
  lines: Syllable[][];
}

/** Lyrics without line breaks are broken at a word after this many characters, or after this long a rest. */
const LINE_CHARACTERS = 42;
const LINE_REST_US = 2_500_000;
const MAX_LINE_SYLLABLES = 200;
export const MAX_TEXT_BYTES = 1024;
const GUESS_BYTES = 16_384;

export function readWords({ texts, tempoMap }: Sequence): Words {
  const decode = decoderFor(texts);
  const ofType = (type: number): TextEvent[] => texts.filter((event) => event.type === type);
  const firstText = (events: TextEvent[]): string => (events.length > 0 ? decode(events[0]).trim() : '');
  const isTag = ({ bytes }: TextEvent): boolean => bytes[0] === '@'.charCodeAt(0);

  // Soft Karaoke keeps its lyrics in plain text events, beside tags that begin with @.
  const tags = ofType(Meta.text).filter(isTag).map(decode);
  const plain = busiestTrack(ofType(Meta.text).filter((event) => !isTag(event)));
  const isKaraoke = tags.some((tag) => /^@[KLT]/.test(tag)) || plain.filter(beginsLine).length > 1;
  const lyric = busiestTrack(ofType(Meta.lyric));
  const sung = isKaraoke && plain.length * 2 >= lyric.length ? plain : lyric;
  return {
    name: firstText(ofType(Meta.name).filter(({ track }) => track === 0)),
    copyright: firstText(ofType(Meta.copyright)),
    titles: tags.flatMap((tag) => (tag.startsWith('@T') && tag.slice(2).trim()) || []).slice(0, 3),
    lines: breakLines(sung.map((event) => ({ timeUs: tempoMap.toUs(event.tick), text: decode(event) }))),
  };
}

const beginsLine = ({ bytes }: TextEvent): boolean => /^[/\\]/.test(bytes.toString('latin1', 0, 1));

/** A syllable is too short to tell its encoding by, so one guess is made from all the text. */
function decoderFor(texts: TextEvent[]): (event: TextEvent) => string {
  const all = Buffer.concat(texts.map(({ bytes }) => bytes));
  const codePage = isUtf8(all) ? undefined : guessCodePage(all.subarray(0, GUESS_BYTES));
  return (event) => {
    const bytes = event.bytes.subarray(0, MAX_TEXT_BYTES);
    return (codePage ? decodeAs(bytes, codePage) : bytes.toString()).replace(/[^\P{Cc}\r\n]|\ufeff/gu, '');
  };
}

/** Choral files repeat their words for every part. */
function busiestTrack(events: TextEvent[]): TextEvent[] {
  const tracks = new Map<number, TextEvent[]>();
  for (const event of events) {
    if (!tracks.get(event.track)?.push(event)) tracks.set(event.track, [event]);
  }
  return [...tracks.values()].reduce((busiest, track) => (track.length > busiest.length ? track : busiest), []);
}

function breakLines(syllables: Syllable[]): Syllable[][] {
  const hasBreaks = syllables.some(({ text }) => /^[/\\]|[\r\n]/.test(text));
  const hasSpaces = syllables.some(({ text }) => /^ | $/.test(text));
  const lines: Syllable[][] = [[]];
  for (const { timeUs, text: written } of syllables) {
    // Scores write no spaces: a syllable ends its word unless a hyphen follows it.
    const spaced = hasSpaces || !/^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\P{L}]+$/u.test(written);
    const text = spaced ? written : `${written} `.replace(/- $/, '');
    text.split(/^[/\\]|[\r\n]+/).forEach((part, index) => {
      const line = lines[lines.length - 1];
      const isFull = line.length >= MAX_LINE_SYLLABLES || (!hasBreaks && isBreakDue(line, { timeUs, text: part }));
      if (index > 0 || isFull) lines.push([]);
      if (part) lines[lines.length - 1].push({ timeUs, text: part });
    });
  }
  return lines.filter((line) => line.some(({ text }) => text.trim()));
}

function isBreakDue(line: Syllable[], next: Syllable): boolean {
  const last = line.at(-1);
  if (!last) return false;
  const length = line.reduce((sum, { text }) => sum + text.length, 0);
  const isBetweenWords = last.text.endsWith(' ') || next.text.startsWith(' ') || length > 2 * LINE_CHARACTERS;
  const endsSentence = length > LINE_CHARACTERS / 2 && /[.!?;] ?$/.test(last.text);
  return isBetweenWords && (endsSentence || length > LINE_CHARACTERS || next.timeUs - last.timeUs > LINE_REST_US);
}
