import { MAX_EVENTS, MAX_LONG_EVENTS, pastLimit } from './limits.js';
import { NOTE_OFF, NOTE_ON, SYSEX, SYSEX_END, channelOf, dataByteCount, kindOf, pack } from './messages.js';
import type { TempoChange } from './tempo-map.js';

export const Meta = { text: 1, copyright: 2, name: 3, lyric: 5, end: 0x2f, tempo: 0x51, private: 0x7f } as const;

export interface TextEvent {
  tick: number;
  track: number;
  type: number;
  bytes: Buffer;
}

const META = 0xff;
const TEXT_TYPES: number[] = [Meta.text, Meta.copyright, Meta.name, Meta.lyric];
/** Microsoft's manufacturer number, which its MARKMIDI tool put in files that hold their piece twice. */
const TWO_PART_MARK = Buffer.from([0, 0, 0x41]);
/** System common messages do not belong in a file, but recorders leave them there. */
const STRAY_DATA_BYTES: Partial<Record<number, number>> = { 0xf1: 1, 0xf2: 2, 0xf3: 1 };

/** Collects the events of a file's tracks, one track after another. A damaged track yields what comes before the damage. */
export class TrackReader {
  readonly ticks: Float64Array;
  /** Packed channel messages, or SYSEX with an index into `sysex` above it. */
  readonly messages: Uint32Array;
  count = 0;
  readonly sysex: Buffer[] = [];
  readonly tempos: TempoChange[] = [];
  readonly texts: TextEvent[] = [];
  isTwoPart = false;

  #bytes: Buffer = Buffer.alloc(0);
  #at = 0;
  #tick = 0;
  #track = -1;
  /** The parts so far of a SysEx message that comes in packets. */
  #packets: Buffer[] = [];

  constructor(totalBytes: number) {
    // No event is shorter than two bytes, and pages that are never written cost nothing.
    const capacity = Math.min(MAX_EVENTS, Math.ceil(totalBytes / 2));
    this.ticks = new Float64Array(capacity);
    this.messages = new Uint32Array(capacity);
  }

  /** Returns the tick at which the track ends. */
  read(bytes: Buffer, startTick: number): number {
    this.#bytes = bytes;
    this.#at = 0;
    this.#tick = startTick;
    this.#track++;
    // The standard has meta and SysEx events cancel running status, but files rely on its lasting.
    let runningStatus = 0;
    while (this.#at < bytes.length) {
      const delta = this.#quantity();
      if (this.#at >= bytes.length) break;
      this.#tick += delta;
      const status = bytes[this.#at] & 0x80 ? bytes[this.#at++] : runningStatus;
      if (status === 0) this.#at++;
      else if (status < SYSEX) this.#channelMessage((runningStatus = status));
      else if (status === SYSEX || status === SYSEX_END) this.#sysexPacket(status);
      else if (status !== META) this.#at += STRAY_DATA_BYTES[status] ?? 0;
      else if (bytes[this.#at] === Meta.end) break;
      else this.#meta(bytes[this.#at++], this.#block());
    }
    this.#endSysex();
    return this.#tick;
  }

  #channelMessage(status: number): void {
    const bytes = this.#bytes;
    const first = Math.min(bytes[this.#at++], 127);
    const second = dataByteCount(status) === 2 ? Math.min(bytes[this.#at++], 127) : 0;
    if (this.#at > bytes.length) return;
    if (this.#packets.length > 0) this.#endSysex();
    const isRelease = kindOf(status) === NOTE_ON && second === 0;
    this.#add(isRelease ? pack(NOTE_OFF | channelOf(status), first, 64) : pack(status, first, second));
  }

  #sysexPacket(status: number): void {
    let data = this.#block();
    const isEscapedStart = status === SYSEX_END && this.#packets.length === 0 && data[0] === SYSEX;
    if (status === SYSEX || isEscapedStart) {
      this.#endSysex();
      this.#packets.push(Buffer.of(SYSEX));
      if (data[0] === SYSEX) data = data.subarray(1);
    }
    if (this.#packets.length === 0) return;
    if (this.#packets.push(data) > MAX_LONG_EVENTS) throw pastLimit(MAX_LONG_EVENTS, 'SysEx packets');
    if (data.at(-1) === SYSEX_END) this.#endSysex();
  }

  #endSysex(): void {
    const packets = this.#packets.splice(0);
    if (packets.length === 0) return;
    if (packets.at(-1)?.at(-1) !== SYSEX_END) packets.push(Buffer.of(SYSEX_END));
    this.#add(SYSEX | (this.sysex.length << 8));
    addLong(this.sysex, Buffer.concat(packets), 'SysEx messages');
  }

  #meta(type: number, bytes: Buffer): void {
    const tick = this.#tick;
    if (type === Meta.tempo && bytes.length >= 3 && bytes.readUIntBE(0, 3) > 0) {
      addLong(this.tempos, { tick, quarterUs: bytes.readUIntBE(0, 3) }, 'tempo changes');
    } else if (type === Meta.private) this.isTwoPart ||= this.#track === 0 && bytes.equals(TWO_PART_MARK);
    else if (TEXT_TYPES.includes(type)) addLong(this.texts, { tick, track: this.#track, type, bytes }, 'texts');
  }

  #add(message: number): void {
    if (this.count === MAX_EVENTS) throw pastLimit(MAX_EVENTS, 'events');
    this.ticks[this.count] = this.#tick;
    this.messages[this.count++] = message;
  }

  #quantity(): number {
    let value = 0;
    for (let length = 0; length < 4; length++) {
      const byte = this.#bytes[this.#at++] ?? 0;
      value = (value << 7) | (byte & 0x7f);
      if (byte < 0x80) break;
    }
    return value;
  }

  #block(): Buffer {
    const length = this.#quantity();
    this.#at += length;
    return this.#bytes.subarray(this.#at - length, this.#at);
  }
}

function addLong<Item>(list: Item[], item: Item, unit: string): void {
  if (list.push(item) > MAX_LONG_EVENTS) throw pastLimit(MAX_LONG_EVENTS, unit);
}
