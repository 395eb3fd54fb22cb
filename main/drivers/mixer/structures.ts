// The mixer's structures, with Windows' field names. Objects know their own size, so there is no cbStruct.
import type * as mci from '../../mci/constants/index.js';

/** 0, or an `MMSYSERR_` or `MIXERR_` number. */
export type MixerResult = number;

/** MIXERCAPS. */
export interface MixerCaps {
  wMid: number;
  wPid: number;
  vDriverVersion: number;
  szPname: string;
  fdwSupport: number;
  cDestinations: number;
}

/** The device that a line serves. */
export interface MixerLineTarget {
  dwType: number;
  dwDeviceID: number;
  wMid: number;
  wPid: number;
  vDriverVersion: number;
  szPname: string;
}

/** MIXERLINE. */
export interface MixerLine {
  dwDestination: number;
  dwSource: number;
  dwLineID: number;
  fdwLine: number;
  dwUser: number;
  dwComponentType: number;
  cChannels: number;
  cConnections: number;
  cControls: number;
  szShortName: string;
  szName: string;
  Target: MixerLineTarget;
}

/** A MIXERLINE with only the fields that the query kind needs. It comes back whole. */
export type MixerLineQuery = Partial<Omit<MixerLine, 'Target'>> & { Target?: Partial<MixerLineTarget> };

/** MIXERCONTROL. */
export interface MixerControl {
  dwControlID: number;
  dwControlType: number;
  fdwControl: number;
  cMultipleItems: number;
  szShortName: string;
  szName: string;
  Bounds: { minimum: number; maximum: number };
  Metrics: { cSteps: number };
}

/** MIXERLINECONTROLS. */
export interface MixerLineControls {
  dwLineID?: number;
  dwControlID?: number;
  dwControlType?: number;
  cControls?: number;
  /** Out. */
  pamxctrl?: MixerControl[];
}

/** MIXERCONTROLDETAILS_LISTTEXT. */
export interface MixerListText {
  dwParam1: number;
  dwParam2: number;
  szName: string;
}

/** MIXERCONTROLDETAILS. A signed, unsigned or boolean element is a plain number. */
export interface MixerControlDetails<Element = number> {
  dwControlID: number;
  /** 1 for all channels alike, or the line's own count. */
  cChannels: number;
  /** The control's own count if it is a list. 0 when left out. */
  cMultipleItems?: number;
  /** In for setting, out for getting. The index is channel × items + item. */
  paDetails?: Element[];
}

/** MM_MIXM_LINE_CHANGE or MM_MIXM_CONTROL_CHANGE. It does not carry the value: read that again. */
export interface MixerNotification {
  message: typeof mci.MM_MIXM_LINE_CHANGE | typeof mci.MM_MIXM_CONTROL_CHANGE;
  /** The receiver's handle. */
  wParam: number;
  /** The id of the line or control. */
  lParam: number;
  /** What the receiver passed to `open`. */
  dwInstance: number;
}

/** MIXEROPENDESC. The driver calls back for every change, whoever made it. */
export interface MixerOpenDescription {
  dwCallback(message: MixerNotification['message'], id: number): void;
  /** Out: the driver's own number for this open, which comes back as `dwUser`. */
  dwUser?: number;
}

/** A message with its two parameters. */
export type MixerDriverMessage =
  | { message: typeof mci.MXDM_INIT | typeof mci.MXDM_GETNUMDEVS | typeof mci.MXDM_CLOSE }
  | { message: typeof mci.MXDM_GETDEVCAPS; caps: Partial<MixerCaps> }
  | { message: typeof mci.MXDM_OPEN; description: MixerOpenDescription; flags: number }
  | { message: typeof mci.MXDM_GETLINEINFO; line: MixerLineQuery; flags: number }
  | { message: typeof mci.MXDM_GETLINECONTROLS; controls: MixerLineControls; flags: number }
  | { message: typeof mci.MXDM_GETCONTROLDETAILS; details: MixerControlDetails<number | MixerListText>; flags: number }
  | { message: typeof mci.MXDM_SETCONTROLDETAILS; details: MixerControlDetails; flags: number }
  | { message: typeof mci.MXDM_USER; offset: number; dwParam1: unknown; dwParam2: unknown };

export interface MixerDriver {
  /**
   * The driver's one entry point. The manager has checked the shape of each parameter; ids, counts and values are
   * the driver's to check. MXDM_GETNUMDEVS returns its count, and every other message a `MixerResult`.
   * @param deviceId Counts this driver's own devices from 0.
   * @param dwUser What the driver stored at MXDM_OPEN; 0 while the device is not open.
   */
  mxdMessage(deviceId: number, dwUser: number, message: MixerDriverMessage): number;
}
