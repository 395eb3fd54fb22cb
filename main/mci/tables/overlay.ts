import { playbackStatus, setaudioVerb } from './playback.js';
import type { CommandTable } from './table.js';

export const overlayTable = {
  status: playbackStatus('status song volume'),
  setaudio: setaudioVerb('setaudio song volume to 500'),
} satisfies CommandTable;
