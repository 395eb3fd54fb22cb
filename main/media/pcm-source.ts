/**
 * Sound that can be read from any frame. A frame is one sample for each channel.
 * Sources run on a decoding thread, ahead of the speakers, so their calls are synchronous.
 */
export interface PcmSource {
  readonly sampleRateHz: number;
  /** Makes the next `read` start exactly at this frame. */
  seek(frame: number): void;
  /**
   * Fills `samples` with interleaved stereo from -1 to 1 and returns the frames written.
   * A short count means that the sound has ended; a fault throws an MciError.
   */
  read(samples: Float32Array): number;
  /** Takes a message from `Voice.send`, such as a muted MIDI channel. */
  receive?(message: unknown): void;
  /** Answers `Voice.inspect`, for facts that take a decoder to find. */
  inspect?(): Promise<unknown>;
  close(): void;
}

/** What a source is told when it is opened. */
export interface SourceContext {
  /** A source that makes its own sound should use this rate, and so avoid being resampled. */
  outputRateHz: number;
}
