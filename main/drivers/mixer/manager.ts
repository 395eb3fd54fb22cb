import { getHeapStatistics } from 'node:v8';
import type { Unsubscribe } from '../../common/emitter.js';
import * as mci from '../../mci/constants/index.js';
import { messageOf } from '../../mci/errors.js';
import { receiverFor, type FindWindow, type MixerCallback, type MixerReceiver } from './callbacks.js';
import type {
  MixerCaps,
  MixerControlDetails,
  MixerDriver,
  MixerDriverMessage,
  MixerLineControls,
  MixerLineQuery,
  MixerListText,
  MixerNotification,
  MixerOpenDescription,
  MixerResult,
} from './structures.js';
import * as check from './validation.js';

/** Open handles on one device. Past it, `open` gives MMSYSERR_ALLOCATED. */
export const MAX_MIXER_CLIENTS = 256;
/** With less heap than this left, `open` gives MMSYSERR_NOMEM. Some 48 MB of it is only for short-lived objects. */
export const MIXER_HEAP_RESERVE_BYTES = 64 * 2 ** 20;

/** Far above any id, so that `getDevCaps` can take either. */
const FIRST_HANDLE = 0x10000;
const OBJECT_MASK = 0xf0000000;

/** What the ids of other devices stand for. Canyon hands out no handles to those, so none is valid. */
const TARGET_TYPES = new Map([
  [mci.MIXER_OBJECTF_WAVEOUT, mci.MIXERLINE_TARGETTYPE_WAVEOUT],
  [mci.MIXER_OBJECTF_WAVEIN, mci.MIXERLINE_TARGETTYPE_WAVEIN],
  [mci.MIXER_OBJECTF_MIDIOUT, mci.MIXERLINE_TARGETTYPE_MIDIOUT],
  [mci.MIXER_OBJECTF_MIDIIN, mci.MIXERLINE_TARGETTYPE_MIDIIN],
  [mci.MIXER_OBJECTF_AUX, mci.MIXERLINE_TARGETTYPE_AUX],
]);

interface MixerDevice {
  driver: MixerDriver;
  /** Its number among its driver's devices. */
  driverDeviceId: number;
  isEnabled: boolean;
  dwUser: number;
  clients: Map<number, { receive: MixerReceiver; dwInstance: number }>;
}

/**
 * Windows' `mixer…` functions, without that prefix. Each fills the block that it is given and returns a result.
 * Where one takes an `object`, a `MIXER_OBJECTF_` flag says what that is: by default a mixer id, which needs no open.
 */
export class MixerManager {
  readonly #devices: MixerDevice[] = [];
  readonly #windowFinders = new Set<FindWindow>();
  #nextHandle = FIRST_HANDLE;

  /** @param warn Hears of drivers and callbacks that throw. */
  constructor(private readonly warn: (message: string) => void) {}

  /** Adds a driver's devices after those that there are. If it fails MXDM_INIT they answer MMSYSERR_NOTENABLED. */
  addDriver(driver: MixerDriver): void {
    const isEnabled = this.#call(() => driver.mxdMessage(0, 0, { message: mci.MXDM_INIT })) === mci.MMSYSERR_NOERROR;
    const count = driver.mxdMessage(0, 0, { message: mci.MXDM_GETNUMDEVS });
    for (let driverDeviceId = 0; driverDeviceId < count; driverDeviceId++) {
      this.#devices.push({ driver, driverDeviceId, isEnabled, dwUser: 0, clients: new Map() });
    }
  }

  /** Says how to reach windows, for CALLBACK_WINDOW. The app adds its own. */
  addWindows(findWindow: FindWindow): Unsubscribe {
    this.#windowFinders.add(findWindow);
    return () => void this.#windowFinders.delete(findWindow);
  }

  getNumDevs(): number {
    return this.#devices.length;
  }

  getDevCaps(idOrHandle: number, caps: Partial<MixerCaps>): MixerResult {
    const device = this.#byHandle(idOrHandle) ?? this.#find(idOrHandle, mci.MIXER_OBJECTF_MIXER);
    if (typeof device === 'number') return device;
    return check.isBlock(caps) ? this.#send(device, { message: mci.MXDM_GETDEVCAPS, caps }) : mci.MMSYSERR_INVALPARAM;
  }

  /** Opens a handle, which is told of every change. However many there are, the driver sees one MXDM_OPEN. */
  open(out: { hmx?: number }, object: number, callback?: MixerCallback, dwInstance = 0, flags = 0): MixerResult {
    if (flags & ~(OBJECT_MASK | mci.CALLBACK_TYPEMASK)) return mci.MMSYSERR_INVALFLAG;
    const device = this.#find(object, flags);
    if (typeof device === 'number') return device;
    const receive = receiverFor(flags & mci.CALLBACK_TYPEMASK, callback, (handle) => this.#findWindow(handle));
    if (typeof receive === 'number') return receive;
    if (!check.isBlock(out)) return mci.MMSYSERR_INVALPARAM;
    if (device.clients.size >= MAX_MIXER_CLIENTS) return mci.MMSYSERR_ALLOCATED;
    const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
    if (limit - used < MIXER_HEAP_RESERVE_BYTES) return mci.MMSYSERR_NOMEM;

    if (device.clients.size === 0) {
      const description: MixerOpenDescription = { dwCallback: (message, id) => this.#notify(device, message, id) };
      const result = this.#send(device, { message: mci.MXDM_OPEN, description, flags: mci.CALLBACK_FUNCTION });
      if (result) return result;
      device.dwUser = description.dwUser ?? 0;
    }
    out.hmx = this.#nextHandle++;
    device.clients.set(out.hmx, { receive, dwInstance });
    return mci.MMSYSERR_NOERROR;
  }

  close(hmx: number): MixerResult {
    const device = this.#byHandle(hmx);
    if (!device) return mci.MMSYSERR_INVALHANDLE;
    device.clients.delete(hmx);
    if (device.clients.size > 0) return mci.MMSYSERR_NOERROR;
    const result = this.#send(device, { message: mci.MXDM_CLOSE });
    device.dwUser = 0;
    return result;
  }

  getID(object: number, out: { uMxId?: number }, flags = 0): MixerResult {
    const device = flags & ~OBJECT_MASK ? mci.MMSYSERR_INVALFLAG : this.#find(object, flags);
    if (typeof device === 'number') return device;
    if (!check.isBlock(out)) return mci.MMSYSERR_INVALPARAM;
    out.uMxId = this.#devices.indexOf(device);
    return mci.MMSYSERR_NOERROR;
  }

  getLineInfo(object: number, line: MixerLineQuery, flags = 0): MixerResult {
    return this.#query(object, line, flags, check.checkLineQuery, { message: mci.MXDM_GETLINEINFO, line, flags });
  }

  getLineControls(object: number, controls: MixerLineControls, flags = 0): MixerResult {
    const message = mci.MXDM_GETLINECONTROLS;
    return this.#query(object, controls, flags, check.checkControlsQuery, { message, controls, flags });
  }

  getControlDetails(object: number, details: MixerControlDetails<number | MixerListText>, flags = 0): MixerResult {
    const message = mci.MXDM_GETCONTROLDETAILS;
    return this.#query(object, details, flags, check.checkDetailsQuery, { message, details, flags });
  }

  setControlDetails(object: number, details: MixerControlDetails, flags = 0): MixerResult {
    const message = mci.MXDM_SETCONTROLDETAILS;
    return this.#query(object, details, flags, check.checkDetailsChange, { message, details, flags });
  }

  /** Passes a driver's own message, MXDM_USER or above, and returns what the driver does. */
  message(hmx: number, message: number, dwParam1?: unknown, dwParam2?: unknown): number {
    const device = this.#byHandle(hmx);
    if (!device) return mci.MMSYSERR_INVALHANDLE;
    if (!check.isUnsigned(message) || message < mci.MXDM_USER) return mci.MMSYSERR_INVALPARAM;
    return this.#send(device, { message: mci.MXDM_USER, offset: message - mci.MXDM_USER, dwParam1, dwParam2 });
  }

  /** Closes every handle. From now on the devices answer MMSYSERR_NOTENABLED. */
  disable(): void {
    for (const device of this.#devices) {
      for (const hmx of [...device.clients.keys()]) this.close(hmx);
      device.isEnabled = false;
    }
  }

  #query<Block>(
    object: number,
    block: Block,
    flags: number,
    validate: (block: Block, kind: number) => MixerResult,
    message: MixerDriverMessage,
  ): MixerResult {
    const device = this.#find(object, flags);
    if (typeof device === 'number') return device;
    if (!check.isBlock(block)) return mci.MMSYSERR_INVALPARAM;
    // Stray flag bits stay in the kind, and make it an unknown one.
    return validate(block, flags & ~OBJECT_MASK) || this.#send(device, message);
  }

  #find(object: number, flags: number): MixerDevice | MixerResult {
    const kind = (flags & OBJECT_MASK) >>> 0;
    if (kind === mci.MIXER_OBJECTF_HMIXER) return this.#byHandle(object) ?? mci.MMSYSERR_INVALHANDLE;
    if (kind === mci.MIXER_OBJECTF_MIXER) {
      // Programs pass a handle without saying so, and Windows lets them.
      const device = check.isUnsigned(object) ? (this.#devices[object] ?? this.#byHandle(object)) : undefined;
      return device ?? mci.MMSYSERR_BADDEVICEID;
    }
    const dwType = TARGET_TYPES.get(kind & ~mci.MIXER_OBJECTF_HANDLE);
    if (dwType === undefined) return mci.MMSYSERR_INVALFLAG;
    if (kind & mci.MIXER_OBJECTF_HANDLE) return mci.MMSYSERR_INVALHANDLE;
    if (!check.isUnsigned(object)) return mci.MMSYSERR_BADDEVICEID;
    return this.#devices.find((device) => this.#serves(device, dwType, object)) ?? mci.MMSYSERR_NODRIVER;
  }

  #serves(device: MixerDevice, dwType: number, deviceId: number): boolean {
    const line: MixerLineQuery = { Target: { dwType } };
    const flags = mci.MIXER_GETLINEINFOF_TARGETTYPE;
    return !this.#send(device, { message: mci.MXDM_GETLINEINFO, line, flags }) && line.Target?.dwDeviceID === deviceId;
  }

  #byHandle(hmx: number): MixerDevice | undefined {
    return this.#devices.find(({ clients }) => clients.has(hmx));
  }

  #findWindow(handle: number): MixerReceiver | undefined {
    return [...this.#windowFinders].map((find) => find(handle)).find(Boolean);
  }

  #send({ driver, driverDeviceId, dwUser, isEnabled }: MixerDevice, message: MixerDriverMessage): MixerResult {
    return isEnabled ? this.#call(() => driver.mxdMessage(driverDeviceId, dwUser, message)) : mci.MMSYSERR_NOTENABLED;
  }

  #call(driverCall: () => number): MixerResult {
    try {
      return driverCall();
    } catch (error) {
      if (error instanceof RangeError && /allocation failed/i.test(error.message)) return mci.MMSYSERR_NOMEM;
      this.warn(`A mixer driver failed: ${messageOf(error)}`);
      return mci.MMSYSERR_ERROR;
    }
  }

  #notify({ clients }: MixerDevice, message: MixerNotification['message'], lParam: number): void {
    for (const [wParam, { receive, dwInstance }] of clients) {
      // Queued, as on Windows, so that a receiver may call the mixer, and one that throws spoils nothing for others.
      queueMicrotask(() => {
        try {
          if (clients.has(wParam)) receive({ message, wParam, lParam, dwInstance });
        } catch (error) {
          this.warn(`A mixer callback failed: ${messageOf(error)}`);
        }
      });
    }
  }
}
