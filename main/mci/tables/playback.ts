// What Windows gave only to digital video, and Canyon gives to every device that plays.
import * as mci from '../constants/index.js';
import { OFF, ON, coreTable, statusItems } from './core.js';
import { constant, extend, flag, integer, value, type Constant, type Verb } from './table.js';

/** `status` for a device that plays. An item of its own replaces a common one with the same word. */
export function playbackStatus(example: string, ...own: Constant[]): Verb {
  const common = [
    value('volume', mci.MCI_DGV_STATUS_VOLUME, '0 to 1000; the mean of both sides unless one is named.'),
    value('audio', mci.MCI_DGV_STATUS_AUDIO, 'on if either side is, or else off.'),
    value('speed', mci.MCI_CANYON_STATUS_SPEED, '1000 is normal.'),
  ];
  return extend(coreTable.status, example, [
    statusItems(...common.filter((item) => !own.some(({ word }) => word === item.word)), ...own),
    flag('left', mci.MCI_DGV_STATUS_LEFT, 'With volume or audio: of the left side.'),
    flag('right', mci.MCI_DGV_STATUS_RIGHT, 'With volume or audio: of the right side.'),
  ]);
}

/** `setaudio`, with any further items that the device type has. */
export function setaudioVerb(example: string, ...own: Constant[]): Verb {
  return {
    message: mci.MCI_SETAUDIO,
    summary: 'Change the volume, or switch the sound on or off.',
    example,
    keywords: [
      constant('', mci.MCI_DGV_SETAUDIO_ITEM, 'dwItem', 'What to change.', [
        value('volume', mci.MCI_DGV_SETAUDIO_VOLUME, '0 to 1000, in proportion to amplitude.'),
        ...own,
      ]),
      integer('to', mci.MCI_DGV_SETAUDIO_VALUE, 'dwValue', 'The new value.'),
      integer('over', mci.MCI_DGV_SETAUDIO_OVER, 'dwOver', 'Fade over this much playing time, in the time format.'),
      flag('clocktime', mci.MCI_DGV_SETAUDIO_CLOCKTIME, '"over" is in milliseconds.'),
      flag('left', mci.MCI_DGV_SETAUDIO_LEFT, 'Only the left side.'),
      flag('right', mci.MCI_DGV_SETAUDIO_RIGHT, 'Only the right side.'),
      ON,
      OFF,
    ],
  };
}
