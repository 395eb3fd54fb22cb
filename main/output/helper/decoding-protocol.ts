// What the audio helper's mixing thread and its decoding threads say to each other.
import type { ErrorData } from '../../mci/errors.js';
import type { FrameRange } from '../graph/protocol.js';
import type { SourceSpec } from '../sources.js';

export interface DecodingOptions {
  /** How far ahead of the mixer a feed is decoded. */
  lookaheadFrames: number;
  blockFrames: number;
}

export type DecodingCommand =
  | { type: 'open'; voiceId: number; spec: SourceSpec }
  | { type: 'ready' | 'inspect'; voiceId: number; requestId: number }
  | { type: 'message'; voiceId: number; message: unknown }
  | { type: 'close'; voiceId: number }
  | { type: 'feed'; feedId: number; voiceId: number; range: FrameRange }
  | { type: 'consumed'; feedId: number; frameCount: number }
  | { type: 'cancel'; feedId: number };

export type DecodingEvent =
  | { type: 'answer'; requestId: number; value?: unknown; error?: ErrorData }
  | { type: 'block'; feedId: number; samples: Float32Array; end?: { error?: ErrorData } };
