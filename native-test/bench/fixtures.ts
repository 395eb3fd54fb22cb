import type { Bench } from './harness/bench.js';

/** A stereo tone at CD quality, in the format that the name's extension asks for. It is loud from its first sample. */
export function toneFile(bench: Bench, name: string, seconds: number): Promise<string> {
  const second = 'aevalsrc=0.5*cos(2*PI*440*t):s=44100:d=1,aloop=-1:44100';
  return bench.encode(name, '-f', 'lavfi', '-i', second, '-ac', '2', '-t', String(seconds));
}
