import type { MciError } from '../../mci/errors.js';
import type { SourceSpec } from '../sources.js';
import type { FrameRange } from './protocol.js';

/** A run's sound at the output's rate, as the mixer takes it. */
export interface Feed {
  /** Returns the frames written. A short count with no `end` means that decoding has fallen behind. */
  read(samples: Float32Array): number;
  /** Whether there is enough in hand to begin. Until then `read` gives nothing. */
  readonly isPrimed: boolean;
  /** Set once the last frame has been read. */
  readonly end: { error?: MciError } | undefined;
  close(): void;
}

/** Where the graph's sound comes from: decoding threads in real time, or direct calls on the virtual clock. */
export interface Supplier {
  open(voiceId: number, spec: SourceSpec): void;
  /** Resolves when the source is open, and rejects if it cannot be. */
  ready(voiceId: number): Promise<void>;
  inspect(voiceId: number): Promise<unknown>;
  message(voiceId: number, message: unknown): void;
  /** A voice has one feed at a time. */
  feed(voiceId: number, range: FrameRange): Feed;
  close(voiceId: number): void;
}
