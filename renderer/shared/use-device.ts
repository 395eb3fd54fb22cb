import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { DeviceSnapshot } from '../../main/mci/open-device.js';
import { call, useEvent } from './bridge.js';

/**
 * What the engine reports of a device; undefined while none has that alias.
 * @param refreshMs How often to ask while the device moves. One at rest, or a hidden window, costs nothing.
 */
export function useDevice(
  alias: string,
  refreshMs: number | ((device: DeviceSnapshot) => number) = 250,
): DeviceSnapshot | undefined {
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
    if (device?.mode !== 'playing' && device?.mode !== 'recording') return;
    const timer = setTimeout(refresh, typeof refreshMs === 'number' ? refreshMs : refreshMs(device));
    return () => clearTimeout(timer);
  }, [device]);
  return device;
}
