// What a driver of one's own is built from. The package exports it, and a plug-in is handed it.
export { Action } from '../mci/action.js';
export * from '../mci/constants/index.js';
export { defineDriver } from '../mci/driver.js';
export { MciError } from '../mci/errors.js';
export { colonized, word } from '../mci/reply.js';
export { capabilityItems, coreTable, statusItems, timeFormats } from '../mci/tables/core.js';
export { playbackStatus, setaudioVerb } from '../mci/tables/playback.js';
export { constant, extend, flag, integer, rect, string, value } from '../mci/tables/table.js';
export { millisecondsFormat, proportionalFormat } from '../mci/time-formats.js';
export { commonCapability, commonInfo, elementOf, itemOf, modeReply } from './answers.js';
export { clockMotion, soundMotion } from './motions.js';
export { PlaybackDevice } from './playback-device.js';
