// The sound of the tone driver. It runs on a decoding thread, ahead of the speakers.
// @ts-check

const LEVEL = 0.25;

/**
 * @param {unknown} _options
 * @param {import('canyon').SourceContext} context
 * @returns {import('canyon').PcmSource}
 */
export function openSource(_options, { outputRateHz }) {
  let cyclesPerFrame = 0;
  let phase = 0;
  return {
    sampleRateHz: outputRateHz,
    receive(hz) {
      cyclesPerFrame = Number(hz) / outputRateHz;
    },
    seek(frame) {
      phase = (frame * cyclesPerFrame) % 1;
    },
    read(samples) {
      for (let index = 0; index < samples.length; index += 2) {
        samples[index] = samples[index + 1] = LEVEL * Math.sin(2 * Math.PI * phase);
        phase = (phase + cyclesPerFrame) % 1;
      }
      return samples.length / 2;
    },
    close() {},
  };
}
