import type { DeviceType } from '../device-types.js';
import { animationTable } from './animation.js';
import { cdaudioTable } from './cdaudio.js';
import { coreTable } from './core.js';
import { digitalvideoTable, REFUSED_DIGITALVIDEO_VERBS } from './digitalvideo.js';
import { overlayTable } from './overlay.js';
import { sequencerTable } from './sequencer.js';
import type { CommandTable } from './table.js';
import { waveaudioTable } from './waveaudio.js';

export const TYPE_TABLES: Partial<Record<DeviceType, CommandTable>> = {
  waveaudio: waveaudioTable,
  sequencer: sequencerTable,
  cdaudio: cdaudioTable,
  animation: animationTable,
  digitalvideo: digitalvideoTable,
  overlay: overlayTable,
};

/** Verbs that a type knows but never carries out, with their messages. Help and completion leave them out. */
export function refusedVerbsOf(type: DeviceType): [verb: string, message: number][] {
  return type === 'digitalvideo' ? Object.entries(REFUSED_DIGITALVIDEO_VERBS) : [];
}

/** A device's tables in look-up order: its driver's own, its type's, then the core. */
export function tablesFor(type: DeviceType, custom?: CommandTable): CommandTable[] {
  return [custom, TYPE_TABLES[type], coreTable].filter((table) => table !== undefined);
}
