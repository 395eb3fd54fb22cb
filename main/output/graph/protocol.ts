// What the driver side and the audio graph say to each other. Plain data: the graph is usually in another process.
import type { ErrorData } from '../../mci/errors.js';
import type { SourceSpec } from '../sources.js';

export interface Stereo {
  left: number;
  right: number;
}

/** The mixer's sources. Each voice sounds through one, and all of them through `master`. */
export type SourceLine = 'wave' | 'synthesizer' | 'cd' | 'movie';
export type Line = SourceLine | 'master';

/** A stretch of a source to play, in the source's frames. */
export interface FrameRange {
  from: number;
  to: number;
  /** On reaching `to`, go on from here, for ever. */
  repeatFrom?: number;
  /** 1 is normal. Pitch is kept. */
  speed: number;
}

export interface RunRequest {
  runId: number;
  voiceId: number;
  range: FrameRange;
  fadesIn: boolean;
  /** Start on the frame after this voice next plays to its end. */
  afterVoiceId?: number;
  /** The system's default when left out. */
  deviceName?: string;
}

export type GraphCommand =
  | { type: 'open'; voiceId: number; spec: SourceSpec; line: SourceLine }
  | { type: 'gain'; voiceId: number; gain: Stereo; rampMs: number }
  | { type: 'message'; voiceId: number; message: unknown }
  | { type: 'close'; voiceId: number }
  | { type: 'play'; run: RunRequest }
  | { type: 'stop'; runId: number }
  | { type: 'line'; line: Line; gain: Stereo }
  /** A play is likely to follow. */
  | { type: 'expect'; deviceName?: string }
  | { type: 'ask'; requestId: number; question: Question };

export interface Question {
  about: 'ready' | 'inspect';
  voiceId: number;
}

/** How far a run has got: this much of it, in output time, will have been heard when the clock reads `heardAtMs`. */
export interface Progress {
  runId: number;
  playedMs: number;
  heardAtMs: number;
}

export type GraphEvent =
  | { type: 'progress'; runs: Progress[]; peaks: Partial<Record<Line, Stereo>> }
  | { type: 'ended'; progress: Progress; error?: ErrorData }
  | { type: 'answer'; requestId: number; value?: unknown; error?: ErrorData }
  | { type: 'warning'; message: string }
  /** The helper has survived starting PortAudio. */
  | { type: 'started' }
  /** The helper should be replaced, if nothing is under way. */
  | { type: 'stale' }
  /** The graph is gone, with all its voices. `error` says why, unless it was let go. */
  | { type: 'lost'; error?: ErrorData };

export interface SoundDevice {
  name: string;
  inputChannelCount: number;
  outputChannelCount: number;
}

/** Carries commands to a graph and its events back. */
export interface GraphLink {
  /** Starts a graph that takes a while to start. */
  warmUp?(): void;
  send(command: GraphCommand): void;
  onEvent(listener: (event: GraphEvent) => void): () => void;
  listDevices(): Promise<SoundDevice[]>;
  close(): Promise<void>;
}
