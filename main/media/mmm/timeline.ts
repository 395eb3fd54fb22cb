import { type PaletteState, paletteTrack } from './palette-track.js';
import type { Movie } from './read/movie.js';
import type { Sound } from './read/sound.js';

/** A sound, from the frame that starts it until the frame that stops it. */
export interface SoundCue {
  sound: Sound;
  startMs: number;
  endMs: number;
}

/** The score laid out in time. Within a frame come its transition, then its palette effect, then its tempo. */
export interface Timeline {
  /** One entry more than there are frames. */
  startsMs: Float64Array;
  effectsMs: Map<number, number>;
  palettes: PaletteState[];
  /** In order of their starts. */
  cues: SoundCue[];
}

/** A movie on a timeline needs a length, so a wait for a click lasts this long. */
export const CLICK_WAIT_MS = 1000;

const Tempo = { FASTEST: 120, CLICK: 128, SOUND_2: 134, SOUND_1: 135, LONGEST_HOLD: 161 } as const;

/** When a sound ends or, if it loops, when the pass that is playing at `nowMs` ends. */
function soundEndMs({ sound, startMs }: SoundCue, nowMs: number): number {
  const toMs = (frames: number): number => (frames * 1000) / sound.sampleRateHz;
  if (!sound.loop) return startMs + toMs(sound.frameCount);
  const firstEndMs = startMs + toMs(sound.loop.end);
  const passMs = toMs(sound.loop.end - sound.loop.start);
  return firstEndMs + Math.max(0, Math.ceil((nowMs - firstEndMs) / passMs)) * passMs;
}

/** When the tempo channel lets go of a frame that was complete at `shownMs`. */
function waitEndMs(tempo: number, shownMs: number, playing: (SoundCue | undefined)[]): number {
  if (tempo === Tempo.CLICK) return shownMs + CLICK_WAIT_MS;
  if (tempo >= Tempo.LONGEST_HOLD) return shownMs + (256 - tempo) * 1000;
  const awaited = tempo === Tempo.SOUND_1 ? playing[0] : tempo === Tempo.SOUND_2 ? playing[1] : undefined;
  return awaited ? soundEndMs(awaited, shownMs) : shownMs;
}

export function buildTimeline(movie: Movie): Timeline {
  const startsMs = new Float64Array(movie.frames.length + 1);
  const effectsMs = new Map<number, number>();
  const palettes = paletteTrack(movie);
  const cues: SoundCue[] = [];
  const playing: (SoundCue | undefined)[] = [];
  let { framesPerSecond } = movie;

  movie.frames.forEach(({ tempo, transition, sounds }, index) => {
    const startMs = startsMs[index];
    sounds.forEach((castNumber, channel) => {
      const sound = movie.cast.get(castNumber);
      if (sound === playing[channel]?.sound) return;
      const cue = sound?.kind === 'sound' ? { sound, startMs, endMs: startMs } : undefined;
      if (cue) cues.push(cue);
      playing[channel] = cue;
    });
    const effectMs = (transition?.durationMs ?? 0) + palettes[index].effectMs;
    if (effectMs > 0) effectsMs.set(index, effectMs);
    if (tempo > 0 && tempo <= Tempo.FASTEST) framesPerSecond = tempo;
    const shownMs = startMs + effectMs;
    const endMs = Math.max(shownMs + 1000 / framesPerSecond, waitEndMs(tempo, shownMs, playing));
    for (const cue of playing) if (cue) cue.endMs = endMs;
    startsMs[index + 1] = endMs;
  });
  return { startsMs, effectsMs, palettes, cues };
}
