import { extensionOf } from '../common/file-names.js';
import { deviceTypeNamed, type DeviceType } from './device-types.js';

/** The tables that Windows kept in SYSTEM.INI. */
export interface MciTables {
  /** `[mci]`: device name → driver, then the parameter string that DRV_OPEN gets. */
  mci: Record<string, string>;
  /** `[mci extensions]`: extension, without its dot → device name. */
  extensions: Record<string, string>;
}

const assign = (device: string, extensions: string): Record<string, string> =>
  Object.fromEntries(extensions.split(' ').map((extension) => [extension, device]));

/** Extensions of sound that FFmpeg decodes, beyond WAV. */
export const SOUND_EXTENSIONS =
  'mp3 mp2 mpa aac m4a m4b flac ogg oga opus spx wma aif aiff aifc au snd voc w64 caf ape wv tta mpc ac3 dts amr mka';

/** Extensions of movies that FFmpeg decodes, beyond AVI and the animation formats. */
export const MOVIE_EXTENSIONS =
  'mpg mpeg mpe m1v m2v mp2v mpv mpv2 vob ts m2ts mp4 m4v mov qt 3gp mkv webm ogv wmv wm asf flv smk bik gif';

export const STANDARD_TABLES: MciTables = {
  mci: {
    waveaudio: 'mciwave',
    sequencer: 'mciseq',
    cdaudio: 'mcicda',
    AVIVideo: 'mciavi',
    MPEGVideo: 'mciqtz',
    MPEGVideo2: 'mciqtz',
    digitalvideo: 'mciavi',
    MMMovie: 'mcimmp',
    animation: 'mcimmp',
    overlay: 'mciovly',
    mixer: 'mcimixer',
  },
  extensions: {
    ...assign('waveaudio', 'wav wave'),
    ...assign('sequencer', 'mid midi rmi kar smf'),
    ...assign('cdaudio', 'cda cue'),
    ...assign('AVIVideo', 'avi'),
    ...assign('MMMovie', 'mmm'),
    ...assign('animation', 'fli flc'),
    ...assign('MPEGVideo', `${SOUND_EXTENSIONS} ${MOVIE_EXTENSIONS}`),
  },
};

const DRIVER_FILE_EXTENSION = /\.(drv|dll)$/i;

/** One line of `[mci]`. */
export interface DriverEntry {
  name: string;
  driver: string;
  parameters: string;
}

/** Looks drivers up by name, type and extension. Names ignore case. */
export class Registry {
  readonly #entries = new Map<string, DriverEntry>();
  readonly #extensions = new Map<string, string>();

  /** A later set of tables overrides an earlier one, line by line. */
  constructor(...layers: Partial<MciTables>[]) {
    for (const { mci = {}, extensions = {} } of layers) {
      for (const [name, line] of Object.entries(mci)) {
        const [, quoted, bare, parameters] = /^\s*(?:"([^"]*)"|(\S*))\s*(.*)$/s.exec(line) ?? [];
        const driver = (quoted ?? bare).replace(DRIVER_FILE_EXTENSION, '');
        this.#entries.set(name.toLowerCase(), { name, driver, parameters: parameters.trimEnd() });
      }
      for (const [extension, name] of Object.entries(extensions)) this.#extensions.set(extension.toLowerCase(), name);
    }
  }

  /** Installed devices. As on Windows, an entry is of a type when it is named after that type. */
  entries(type?: DeviceType): DriverEntry[] {
    return [...this.#entries.values()].filter(({ name }) => !type || deviceTypeNamed(name) === type);
  }

  get extensions(): string[] {
    return [...this.#extensions.keys()];
  }

  /** By device name, or by the name of the driver's file. */
  find(name: string): DriverEntry | undefined {
    const key = name.toLowerCase();
    const file = key.replace(DRIVER_FILE_EXTENSION, '');
    return this.#entries.get(key) ?? this.entries().find(({ driver }) => driver.toLowerCase() === file);
  }

  /** The device name listed for a file's extension. */
  nameForFile(file: string): string | undefined {
    return this.#extensions.get(extensionOf(file));
  }
}
