import type { DeviceSnapshot } from '../../main/mci/open-device.js';

export interface ShellCalls {
  'engine.snapshot': { input: { alias: string }; output: DeviceSnapshot | undefined };
  'window.setFullScreen': { input: boolean; output: void };
  'window.isFullScreen': { input: void; output: boolean };
}

export interface ShellEvents {
  /** Some device opened, closed or changed. Only windows that have asked for a snapshot are told. */
  'engine.changed': void;
  'window.fullScreen': boolean;
}
