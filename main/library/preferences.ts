import type { NamedValues } from './named-values.js';

/** The engine's preferences that are kept. A disc image is not: it is in the drive only until Canyon quits. */
export const PREFERENCE_NAMES = [
  'outputName',
  'inputName',
  'midiPortName',
  'mapperSetup',
  'soundFontPath',
  'cdDrive',
] as const;

export type PreferenceName = (typeof PREFERENCE_NAMES)[number];
export type StoredPreferences = Partial<Record<PreferenceName, string>>;

const isText = (value: unknown): value is string => typeof value === 'string';

export function readPreferences(settings: NamedValues): StoredPreferences {
  return Object.fromEntries(PREFERENCE_NAMES.map((name) => [name, settings.get(`preferences.${name}`, isText)]));
}

/** A name that is present with no value goes back to the default. */
export function writePreferences(settings: NamedValues, changes: StoredPreferences): void {
  for (const name of PREFERENCE_NAMES) if (name in changes) settings.set(`preferences.${name}`, changes[name]);
}
