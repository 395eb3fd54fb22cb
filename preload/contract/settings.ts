import type { PreferenceName, StoredPreferences } from '../../main/library/preferences.js';

export const THEMES = ['system', 'light', 'dark'] as const;
export type Theme = (typeof THEMES)[number];

export interface Settings {
  theme: Theme;
  preferences: StoredPreferences;
}

/** What this machine has to choose from. */
export interface Choices {
  names: string[];
  /** Why there are none, where that is a fault. */
  problem?: string;
}

export type ListedPreference = Exclude<PreferenceName, 'soundFontPath'>;

export interface SettingsCalls {
  'settings.get': { input: void; output: Settings };
  'settings.choices': { input: ListedPreference; output: Choices };
  'settings.setTheme': { input: Theme; output: void };
  /** Without a value, it goes back to the default. */
  'settings.setPreference': { input: { name: ListedPreference; value?: string }; output: void };
  'settings.soundFont': { input: 'choose' | 'reset'; output: void };
}

export interface SettingsEvents {
  'settings.changed': Settings;
}
