import * as mci from './constants/index.js';

export const DEVICE_TYPES = {
  vcr: mci.MCI_DEVTYPE_VCR,
  videodisc: mci.MCI_DEVTYPE_VIDEODISC,
  overlay: mci.MCI_DEVTYPE_OVERLAY,
  cdaudio: mci.MCI_DEVTYPE_CD_AUDIO,
  dat: mci.MCI_DEVTYPE_DAT,
  scanner: mci.MCI_DEVTYPE_SCANNER,
  animation: mci.MCI_DEVTYPE_ANIMATION,
  digitalvideo: mci.MCI_DEVTYPE_DIGITAL_VIDEO,
  other: mci.MCI_DEVTYPE_OTHER,
  waveaudio: mci.MCI_DEVTYPE_WAVEFORM_AUDIO,
  sequencer: mci.MCI_DEVTYPE_SEQUENCER,
} as const;

export type DeviceType = keyof typeof DEVICE_TYPES;

export function deviceTypeOf(typeId: number): DeviceType | undefined {
  return (Object.keys(DEVICE_TYPES) as DeviceType[]).find((name) => DEVICE_TYPES[name] === typeId);
}

/** The standard type that a name stands for. Trailing digits, as in `cdaudio1`, do not count. */
export function deviceTypeNamed(name: string): DeviceType | undefined {
  const type = name.toLowerCase().replace(/\d+$/, '');
  return Object.hasOwn(DEVICE_TYPES, type) ? (type as DeviceType) : undefined;
}

export const MODES = {
  'not ready': mci.MCI_MODE_NOT_READY,
  stopped: mci.MCI_MODE_STOP,
  playing: mci.MCI_MODE_PLAY,
  recording: mci.MCI_MODE_RECORD,
  seeking: mci.MCI_MODE_SEEK,
  paused: mci.MCI_MODE_PAUSE,
  open: mci.MCI_MODE_OPEN,
} as const;

export type Mode = keyof typeof MODES;
