// The manager's half of the checking: that each block has the fields its query kind needs. Callers may be plain
// JavaScript, so nothing is taken on the word of a type.
import * as mci from '../../mci/constants/index.js';
import type { MixerControlDetails, MixerLineControls, MixerLineQuery, MixerResult } from './structures.js';

export const isBlock = (value: unknown): value is object => typeof value === 'object' && value !== null;
export const isUnsigned = (value: unknown): value is number => typeof value === 'number' && value >>> 0 === value;

const validIf = (isValid: boolean): MixerResult => (isValid ? mci.MMSYSERR_NOERROR : mci.MMSYSERR_INVALPARAM);

export function checkLineQuery(line: MixerLineQuery, kind: number): MixerResult {
  switch (kind) {
    case mci.MIXER_GETLINEINFOF_DESTINATION:
      return validIf(isUnsigned(line.dwDestination));
    case mci.MIXER_GETLINEINFOF_SOURCE:
      return validIf(isUnsigned(line.dwDestination) && isUnsigned(line.dwSource));
    case mci.MIXER_GETLINEINFOF_LINEID:
      return validIf(isUnsigned(line.dwLineID));
    case mci.MIXER_GETLINEINFOF_COMPONENTTYPE:
      return validIf(isUnsigned(line.dwComponentType));
    case mci.MIXER_GETLINEINFOF_TARGETTYPE:
      return validIf(isUnsigned(line.Target?.dwType) && line.Target.dwType !== mci.MIXERLINE_TARGETTYPE_UNDEFINED);
    default:
      return mci.MMSYSERR_INVALFLAG;
  }
}

export function checkControlsQuery(controls: MixerLineControls, kind: number): MixerResult {
  const { dwLineID, dwControlID, dwControlType, cControls } = controls;
  switch (kind) {
    case mci.MIXER_GETLINECONTROLSF_ALL:
      return validIf(isUnsigned(dwLineID) && isUnsigned(cControls) && cControls > 0);
    case mci.MIXER_GETLINECONTROLSF_ONEBYID:
      return validIf(isUnsigned(dwControlID) && (cControls ?? 1) === 1);
    case mci.MIXER_GETLINECONTROLSF_ONEBYTYPE:
      // Windows takes the count to be 1 here, whatever it says.
      return validIf(isUnsigned(dwLineID) && isUnsigned(dwControlType));
    default:
      return mci.MMSYSERR_INVALFLAG;
  }
}

function isDetailsBlock({ dwControlID, cChannels, cMultipleItems = 0 }: MixerControlDetails<unknown>): boolean {
  return [dwControlID, cChannels, cMultipleItems].every(isUnsigned);
}

export function checkDetailsQuery(details: MixerControlDetails<unknown>, kind: number): MixerResult {
  return kind > mci.MIXER_GETCONTROLDETAILSF_LISTTEXT ? mci.MMSYSERR_INVALFLAG : validIf(isDetailsBlock(details));
}

export function checkDetailsChange(details: MixerControlDetails, kind: number): MixerResult {
  if (kind > mci.MIXER_SETCONTROLDETAILSF_CUSTOM) return mci.MMSYSERR_INVALFLAG;
  if (kind === mci.MIXER_SETCONTROLDETAILSF_CUSTOM) return validIf(isDetailsBlock(details));
  const { cChannels, cMultipleItems, paDetails } = details;
  return validIf(
    isDetailsBlock(details) &&
      Array.isArray(paDetails) &&
      paDetails.length === cChannels * (cMultipleItems || 1) &&
      paDetails.findIndex((value) => !Number.isInteger(value)) < 0,
  );
}
