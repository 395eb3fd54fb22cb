import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { isMoving } from '../../main/common/pure/playback.js';
import type { OpenDeviceView } from '../../preload/contract/console.js';
import { call, useEvent } from '../shared/bridge.js';
import { classes } from '../shared/controls.js';
import { fileNameOf } from '../shared/format.js';

const REFRESH_MS = 100;

/** Changes are announced, but positions have to be asked for: only while something moves, and can be seen. */
function useDevices(): OpenDeviceView[] {
  const [devices, setDevices] = useState<OpenDeviceView[]>([]);
  const refresh = (): void => void call('console.devices').then(setDevices);
  useEvent('console.devices', setDevices);
  useLayoutEffect(() => {
    refresh();
    document.addEventListener('visibilitychange', refresh);
    return () => document.removeEventListener('visibilitychange', refresh);
  }, []);
  useEffect(() => {
    const timer = devices.some(isMoving) && !document.hidden ? setTimeout(refresh, REFRESH_MS) : undefined;
    return () => clearTimeout(timer);
  }, [devices]);
  return devices;
}

function Device(device: OpenDeviceView): JSX.Element {
  const { id, alias, installName, mode, file, playback } = device;
  return (
    <li class={classes('device', isMoving(device) && 'moving')}>
      <header>
        <code class="truncate selectable" title={alias}>
          {alias || `device ${id}`}
        </code>
        <span class="mode">{mode}</span>
      </header>
      <p class="muted truncate" title={file}>
        {installName.toLowerCase()}
        {file && ` · ${fileNameOf(file)}`}
      </p>
      {playback && (
        <>
          <div class="progress" style={{ '--done': playback.positionMs / (playback.lengthMs || 1) }} />
          <p class="muted numeric truncate">
            {playback.positionText} / {playback.lengthText} {playback.timeFormat.replace('milliseconds', 'ms')}
          </p>
        </>
      )}
    </li>
  );
}

export function Devices(): JSX.Element {
  const devices = useDevices();
  return (
    <aside class="devices" aria-labelledby="devices-title">
      <h2 id="devices-title" class="eyebrow">
        Open devices
      </h2>
      {devices.length === 0 ? (
        <p class="muted">
          None yet. Play a file, or type <code>open</code> and its name.
        </p>
      ) : (
        <ul tabIndex={0} aria-labelledby="devices-title">
          {devices.map((device) => (
            <Device key={device.id} {...device} />
          ))}
        </ul>
      )}
    </aside>
  );
}
