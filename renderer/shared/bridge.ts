import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Bridge, Calls, Events, InputOf, OutputOf } from '../../preload/contract/index.js';

const bridge = (window as unknown as { canyon: Bridge }).canyon;

export const { on, pathOf } = bridge;

/** Asks the main process. The promise rejects with the handler's own message. */
export function call<Name extends keyof Calls>(
  name: Name,
  ...[input]: void extends InputOf<Name> ? [input?: InputOf<Name>] : [input: InputOf<Name>]
): Promise<OutputOf<Name>> {
  return bridge.call(name, input as InputOf<Name>);
}

/** Listens for as long as the component is mounted, always with its latest listener. */
export function useEvent<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): void {
  const latest = useRef(listener);
  latest.current = listener;
  useLayoutEffect(() => on(name, (event) => latest.current(event)), [name]);
}

/** State that lives in the main process: asked for once, then replaced by each event. Undefined until it comes. */
export function useRemote<Name extends keyof Events>(
  eventName: Name,
  ask: () => Promise<Events[Name]>,
): Events[Name] | undefined {
  const [state, setState] = useState<Events[Name]>();
  useEvent(eventName, setState);
  useLayoutEffect(() => void ask().then((first) => setState((newer) => newer ?? first)), []);
  return state;
}

/** Receives the ports that `AppWindow.sendPort` sends under a name. Returns the function that ends the subscription. */
export function onPort(portName: string, listener: (port: MessagePort, data: unknown) => void): () => void {
  const receive = ({ source, data, ports }: MessageEvent): void => {
    if (source === window && data?.portName === portName) listener(ports[0], data.data);
  };
  window.addEventListener('message', receive);
  return () => window.removeEventListener('message', receive);
}

export function useFullScreen(): [isFullScreen: boolean, setFullScreen: (isOn: boolean) => void] {
  const isFullScreen = useRemote('window.fullScreen', () => call('window.isFullScreen')) ?? false;
  return [isFullScreen, (isOn) => void call('window.setFullScreen', isOn)];
}
