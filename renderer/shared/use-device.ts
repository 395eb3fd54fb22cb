import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { isMoving } from '../../main/common/pure/playback.js';
import type { DeviceSnapshot } from '../../main/mci/open-device.js';
import { call, useEvent } from './bridge.js';

/**
 * What the engine reports of a device; undefined while none has that alias.
 * @param refreshMs How often to ask while the device moves. One at rest, or a hidden window, costs nothing.
 */
export function useDevice(alias: string, refreshMs: (device: DeviceSnapshot) => number): DeviceSnapshot | undefined {
  const [device, setDevice] = useState<DeviceSnapshot>();
  const refresh = (): void => {
    if (!document.hidden) void call('engine.snapshot', { alias }).then(setDevice);
  };
  useEvent('engine.changed', refresh);
  useLayoutEffect(() => {
    void call('engine.snapshot', { alias }).then(setDevice);
    document.addEventListener('visibilitychange', refresh);
    return () => document.removeEventListener('visibilitychange', refresh);
  }, [alias]);
  useEffect(() => {
    if (!device || !isMoving(device)) return;
    const timer = setTimeout(refresh, refreshMs(device));
    return () => clearTimeout(timer);
  }, [device]);
  return device;
}
