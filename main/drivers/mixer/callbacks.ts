import * as mci from '../../mci/constants/index.js';
import type { MixerNotification } from './structures.js';

export type MixerReceiver = (notification: MixerNotification) => void;

/** What `open` takes for each kind of callback. */
export type MixerCallback =
  /** CALLBACK_FUNCTION. */
  | MixerReceiver
  /** CALLBACK_WINDOW: a window handle. */
  | number
  /** CALLBACK_THREAD: a message port or a worker. */
  | { postMessage(notification: MixerNotification): void }
  /** CALLBACK_EVENT: a counter in shared memory to wait on with Atomics, or a target for `mixerchange` events. */
  | Int32Array
  | EventTarget
  | null
  | undefined;

/** Finds the procedure of a window; undefined when no such window is open. */
export type FindWindow = (handle: number) => MixerReceiver | undefined;

const ignore: MixerReceiver = () => {};

function eventReceiver(event: MixerCallback): MixerReceiver | undefined {
  if (event instanceof EventTarget) return () => event.dispatchEvent(new Event('mixerchange'));
  if (!(event instanceof Int32Array) || event.length === 0) return undefined;
  return () => {
    Atomics.add(event, 0, 1);
    Atomics.notify(event, 0);
  };
}

function threadReceiver(port: MixerCallback): MixerReceiver | undefined {
  const isPort = typeof port === 'object' && port && 'postMessage' in port && typeof port.postMessage === 'function';
  return isPort ? (notification) => port.postMessage(notification) : undefined;
}

function windowReceiver(handle: MixerCallback, findWindow: FindWindow): MixerReceiver | undefined {
  if (typeof handle !== 'number' || !findWindow(handle)) return undefined;
  // Looked up each time, because the window may close before its mixer handle does.
  return (notification) => findWindow(handle)?.(notification);
}

/** Turns a callback of any kind into a function, or gives the error that `open` should return. */
export function receiverFor(kind: number, callback: MixerCallback, findWindow: FindWindow): MixerReceiver | number {
  const orInvalid = (receiver: MixerReceiver | undefined): MixerReceiver | number =>
    // Windows takes a null window, thread or event to mean that nothing is to be told.
    callback ? (receiver ?? mci.MMSYSERR_INVALPARAM) : ignore;
  switch (kind) {
    case mci.CALLBACK_NULL:
      return ignore;
    case mci.CALLBACK_FUNCTION:
      if (!callback) return mci.MMSYSERR_INVALFLAG;
      return typeof callback === 'function' ? callback : mci.MMSYSERR_INVALPARAM;
    case mci.CALLBACK_WINDOW:
      return orInvalid(windowReceiver(callback, findWindow));
    case mci.CALLBACK_THREAD:
      return orInvalid(threadReceiver(callback));
    case mci.CALLBACK_EVENT:
      return orInvalid(eventReceiver(callback));
    default:
      return mci.MMSYSERR_INVALFLAG;
  }
}
