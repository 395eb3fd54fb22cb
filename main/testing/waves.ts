/** A RIFF chunk, padded to an even size. */
export function chunk(id: string, ...parts: (Uint8Array | string)[]) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const size = Buffer.alloc(4);
  size.writeUInt32LE(body.length);
  return Buffer.concat([Buffer.from(id), size, body, Buffer.alloc(body.length % 2)]);
}

export function formatChunk({ tag = 1, channels = 1, rateHz = 44_100, bits = 16 }) {
  const body = Buffer.alloc(16);
  const blockBytes = channels * Math.ceil(bits / 8);
  body.writeUInt16LE(tag, 0);
  body.writeUInt16LE(channels, 2);
  body.writeUInt32LE(rateHz, 4);
  body.writeUInt32LE(rateHz * blockBytes, 8);
  body.writeUInt16LE(blockBytes, 12);
  body.writeUInt16LE(bits, 14);
  return chunk('fmt ', body);
}

/** A 16-bit WAV. `sample` gives values from -32768 to 32767. */
export function wave(
  frameCount: number,
  sample: (frame: number, channel: number) => number,
  { rateHz = 44_100, channels = 1 } = {},
) {
  const data = Int16Array.from({ length: frameCount * channels }, (_, i) =>
    sample(Math.floor(i / channels), i % channels),
  );
  return chunk('RIFF', 'WAVE', formatChunk({ rateHz, channels }), chunk('data', new Uint8Array(data.buffer)));
}

/** A sine at half of full scale. */
export function sineWave({ ms = 1000, hz = 440, rateHz = 44_100, channels = 1 } = {}) {
  const sample = (frame: number) => Math.round(16_384 * Math.sin((2 * Math.PI * hz * frame) / rateHz));
  return wave(Math.round((ms * rateHz) / 1000), sample, { rateHz, channels });
}

/** A sample that depends on its frame and channel in a way that shows any slip, even by one. */
export const markedSample = (frame: number, channel = 0) => ((frame * 7919 + channel * 10_007) % 30_011) - 15_000;

/** Rendered samples as the 16-bit values that they stand for. */
export const toInt16 = (samples: Float32Array) => Array.from(samples, (sample) => Math.round(sample * 32_768) + 0);

/** The amplitude of one frequency. */
export function amplitudeAt(samples: Float32Array, hz: number, rateHz = 44_100) {
  let [real, imaginary] = [0, 0];
  samples.forEach((sample, i) => {
    real += sample * Math.cos((2 * Math.PI * hz * i) / rateHz);
    imaginary += sample * Math.sin((2 * Math.PI * hz * i) / rateHz);
  });
  return (2 * Math.hypot(real, imaginary)) / samples.length;
}
