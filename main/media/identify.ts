import { MciError } from '../mci/errors.js';
import { loadFfmpeg, openInput } from './ffmpeg.js';
import { LocalFile } from './local-file.js';
import { decodeText } from './text.js';

/** What a file is, whatever it is called. */
export type MediaKind = 'wave' | 'sound' | 'midi' | 'disc' | 'avi' | 'movie' | 'flic' | 'mmm' | 'title';

export interface Identity {
  kind: MediaKind;
  /** The name to give after `open … type`; undefined for a title, which the viewer opens. */
  deviceName: string | undefined;
}

const DEVICE_NAMES: Record<MediaKind, string | undefined> = {
  wave: 'waveaudio',
  sound: 'MPEGVideo',
  midi: 'sequencer',
  disc: 'cdaudio',
  avi: 'AVIVideo',
  movie: 'MPEGVideo',
  flic: 'animation',
  mmm: 'MMMovie',
  title: undefined,
};

const SIGNATURES: [RegExp, MediaKind][] = [
  [/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, 'wave'],
  [/^(MThd|RIFF.{4}RMID)/s, 'midi'],
  [/^RIFF.{4}AVI /s, 'avi'],
  [/^RIFF.{4}RMMP/s, 'mmm'],
  // eslint-disable-next-line no-control-regex
  [/^\?_\x03\x00/, 'title'],
];

/** FFmpeg would show any text file as a movie of a terminal, and any photograph as a movie of one frame. */
const NOT_MEDIA = /^(tty|bin|image2|.*_pipe)$/;

/** Recognises a file by its content. Throws MCIERR_INVALID_FILE when it is nothing that Canyon plays. */
export async function identify(path: string): Promise<Identity> {
  const kind = await kindOf(path);
  return { kind, deviceName: DEVICE_NAMES[kind] };
}

async function kindOf(path: string): Promise<MediaKind> {
  const head = LocalFile.with(path, (file) => file.read(0, 4096));
  const signed = SIGNATURES.find(([pattern]) => pattern.test(head.toString('latin1', 0, 12)));
  if (signed) return signed[1];
  if (/^[ \t]*FILE\s[^]*^[ \t]*TRACK\s+\d/im.test(decodeText(head, 'windows-1252'))) return 'disc';

  const ffmpeg = await loadFfmpeg();
  const input = await openInput(ffmpeg, path);
  try {
    const formatName = input.iformat?.name ?? '';
    const types = input.streams
      .filter((stream) => !stream.hasDisposition(ffmpeg.AV_DISPOSITION_ATTACHED_PIC))
      .map(({ codecpar }) => codecpar.codecType);
    if (types.includes(ffmpeg.AVMEDIA_TYPE_VIDEO) && !NOT_MEDIA.test(formatName))
      return formatName === 'flic' ? 'flic' : 'movie';
    if (types.includes(ffmpeg.AVMEDIA_TYPE_AUDIO)) return 'sound';
    throw new MciError('INVALID_FILE', `"${path}" holds neither sound nor a movie.`);
  } finally {
    input.closeInputSync();
  }
}
