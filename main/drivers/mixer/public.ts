// What the package exports of the mixer.
export type { FindWindow, MixerCallback, MixerReceiver } from './callbacks.js';
export type { MixerManager } from './manager.js';
export type * from './structures.js';
