import * as mci from '../constants/index.js';
import { coreTable, timeFormats } from './core.js';
import { playbackStatus, setaudioVerb } from './playback.js';
import { constant, extend, flag, integer, string, value, type CommandTable } from './table.js';

const CHANNEL = integer('channel', mci.MCI_CANYON_SEQ_CHANNEL, 'dwChannel', 'A channel of the file, from 1 to 16.');
const SYNC_VALUES = [
  value('none', mci.MCI_SEQ_NONE),
  value('midi', mci.MCI_SEQ_MIDI),
  value('smpte', mci.MCI_SEQ_SMPTE),
];

export const sequencerTable = {
  status: extend(
    playbackStatus(
      'status tune tempo',
      value('division type', mci.MCI_SEQ_STATUS_DIVTYPE, 'PPQN, or SMPTE with its frame rate.'),
      value('tempo', mci.MCI_SEQ_STATUS_TEMPO, 'Beats a minute, or frames a second for a SMPTE file.'),
      value('port', mci.MCI_SEQ_STATUS_PORT, 'mapper, none, or the number of a port.'),
      value('slave', mci.MCI_SEQ_STATUS_SLAVE, 'Where timing comes from: file or none.'),
      value('master', mci.MCI_SEQ_STATUS_MASTER, 'The timing that is sent out: none.'),
      value('offset', mci.MCI_SEQ_STATUS_OFFSET, 'The SMPTE time at which the file starts.'),
      value('mute', mci.MCI_CANYON_SEQ_STATUS_MUTE, 'With channel: on or off.'),
      value('solo', mci.MCI_CANYON_SEQ_STATUS_SOLO, 'With channel: on or off.'),
      value('program', mci.MCI_CANYON_SEQ_STATUS_PROGRAM, 'With channel: its program at this position, from 0.'),
    ),
    'status tune tempo',
    [CHANNEL],
  ),
  info: extend(coreTable.info, 'info tune instrument channel 1', [
    flag('name', mci.MCI_INFO_NAME, 'The name of the sequence.'),
    flag('copyright', mci.MCI_INFO_COPYRIGHT, 'Its copyright notice.'),
    flag('lyrics', mci.MCI_CANYON_SEQ_INFO_LYRICS, 'The line that is being sung.'),
    flag('instrument', mci.MCI_CANYON_SEQ_INFO_INSTRUMENT, 'With channel: its General MIDI name at this position.'),
    flag('port', mci.MCI_CANYON_SEQ_INFO_PORT, 'The name of the port.'),
    flag('setup', mci.MCI_CANYON_SEQ_SETUP, "The name of the MIDI Mapper's setup."),
    flag('soundfont', mci.MCI_CANYON_SEQ_SOUNDFONT, "The path of the synthesizer's bank."),
    CHANNEL,
  ]),
  set: extend(coreTable.set, 'set tune channel 10 mute on', [
    timeFormats(
      value('song pointer', mci.MCI_SEQ_FORMAT_SONGPTR, 'Sixteenth notes.'),
      value('smpte 24', mci.MCI_FORMAT_SMPTE_24),
      value('smpte 25', mci.MCI_FORMAT_SMPTE_25),
      value('smpte 30', mci.MCI_FORMAT_SMPTE_30),
      value('smpte 30 drop', mci.MCI_FORMAT_SMPTE_30DROP),
    ),
    integer('tempo', mci.MCI_SEQ_SET_TEMPO, 'dwTempo', 'The tempo here. Changes of tempo keep their proportion to it.'),
    constant('port', mci.MCI_SEQ_SET_PORT, 'dwPort', 'Port 0 is the built-in synthesizer; hardware counts from 1.', [
      value('mapper', mci.MCI_SEQ_MAPPER, 'The MIDI Mapper. The default.'),
      value('none', mci.MCI_SEQ_NONE, 'Close the port, and play in silence.'),
    ]),
    constant('slave', mci.MCI_SEQ_SET_SLAVE, 'dwSlave', 'file follows its timing; none rushes through in silence.', [
      value('file', mci.MCI_SEQ_FILE),
      ...SYNC_VALUES,
    ]),
    constant(
      'master',
      mci.MCI_SEQ_SET_MASTER,
      'dwMaster',
      'The timing to send out. Only none is supported.',
      SYNC_VALUES,
    ),
    integer('offset', mci.MCI_SEQ_SET_OFFSET, 'dwOffset', 'The SMPTE time at which the file starts, as hh:mm:ss:ff.'),
    CHANNEL,
    flag('mute', mci.MCI_CANYON_SEQ_SET_MUTE, 'With on or off: silence a channel, or all if none is named.'),
    flag('solo', mci.MCI_CANYON_SEQ_SET_SOLO, 'With on or off: while any channel is solo, the others are silent.'),
    string('soundfont', mci.MCI_CANYON_SEQ_SOUNDFONT, 'lpstrSoundFont', 'An SF2, SF3 or DLS bank for this device.'),
    string('setup', mci.MCI_CANYON_SEQ_SETUP, 'lpstrSetup', 'A setup of the MIDI Mapper for this device.'),
  ]),
  setaudio: setaudioVerb('setaudio tune volume to 500'),
} satisfies CommandTable;
