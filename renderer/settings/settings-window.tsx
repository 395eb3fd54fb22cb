import { Monitor, Moon, Sun, type LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import {
  THEMES,
  type Choices,
  type ListedPreference,
  type Settings,
  type Theme,
} from '../../preload/contract/settings.js';
import { call, useRemote } from '../shared/bridge.js';
import { Banner, Button } from '../shared/controls.js';
import { fileNameOf } from '../shared/format.js';
import { useKeys } from '../shared/use-keys.js';
import './settings.css';

const THEME_FACES: Record<Theme, [LucideIcon, string]> = {
  system: [Monitor, 'System'],
  light: [Sun, 'Light'],
  dark: [Moon, 'Dark'],
};

interface ChoiceText {
  label: string;
  help: string;
  /** What no choice means. */
  fallback: string;
  /** In place of the help, where the machine has none. */
  whenNone: string;
}

const CHOICE_TEXTS: Record<ListedPreference, ChoiceText> = {
  outputName: {
    label: 'Output',
    help: 'Used from the next play or seek.',
    fallback: 'System default',
    whenNone: 'No sound output was found.',
  },
  inputName: {
    label: 'Input',
    help: 'Where recordings come from.',
    fallback: 'System default',
    whenNone: 'No sound input was found.',
  },
  midiPortName: {
    label: 'Port',
    help: 'Where the MIDI Mapper sends a song.',
    fallback: 'Built-in synthesizer',
    whenNone: 'No hardware port was found.',
  },
  mapperSetup: {
    label: 'Mapper setup',
    help: 'How channels, patches and keys are mapped.',
    fallback: 'Default',
    whenNone: 'No setup was found.',
  },
  cdDrive: {
    label: 'Drive',
    help: 'The one that Play CD opens.',
    fallback: 'First drive',
    whenNone: 'None was found. Disc images need none.',
  },
};

function Section({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section>
      <h2 class="eyebrow">{title}</h2>
      <div class="settings-card">{children}</div>
    </section>
  );
}

interface RowProps {
  id: string;
  label: string;
  help: string;
  children: ComponentChildren;
}

function Row({ id, label, help, children }: RowProps): JSX.Element {
  return (
    <div class="setting">
      <div class="setting-text">
        <strong id={id}>{label}</strong>
        <p id={`${id}-help`} class="muted selectable">
          {help}
        </p>
      </div>
      {children}
    </div>
  );
}

function ChoiceRow({ name, settings }: { name: ListedPreference; settings: Settings }): JSX.Element {
  const [choices, setChoices] = useState<Choices>();
  useLayoutEffect(() => {
    // The user may have gone away to plug something in.
    const list = (): void => void call('settings.choices', name).then(setChoices);
    list();
    window.addEventListener('focus', list);
    return () => window.removeEventListener('focus', list);
  }, []);
  const { label, help, fallback, whenNone } = CHOICE_TEXTS[name];
  const chosen = settings.preferences[name];
  const names = choices?.names ?? [];
  return (
    <Row id={name} label={label} help={choices?.problem ?? (choices?.names.length === 0 ? whenNone : help)}>
      <select
        aria-label={label}
        aria-describedby={`${name}-help`}
        value={chosen ?? ''}
        onChange={({ currentTarget }) =>
          call('settings.setPreference', { name, value: currentTarget.value || undefined })
        }
      >
        <option value="">{fallback}</option>
        {names.map((each) => (
          <option key={each} value={each}>
            {each}
          </option>
        ))}
        {chosen && !names.includes(chosen) && (
          <option value={chosen}>{choices ? `${chosen} (not found)` : chosen}</option>
        )}
      </select>
    </Row>
  );
}

function SoundFontRow({ file }: { file: string | undefined }): JSX.Element {
  const [problem, setProblem] = useState<string>();
  const ask = (action: 'choose' | 'reset'): void => {
    setProblem(undefined);
    call('settings.soundFont', action).catch((error: Error) => setProblem(error.message));
  };
  return (
    <>
      <Row id="soundFont" label="SoundFont" help={file ? fileNameOf(file) : 'The bundled General MIDI bank.'}>
        <div class="setting-buttons" role="group" aria-labelledby="soundFont">
          {file && <Button onClick={() => ask('reset')}>Use bundled</Button>}
          <Button onClick={() => ask('choose')}>Choose…</Button>
        </div>
      </Row>
      {problem && <Banner kind="error" message={problem} onDismiss={() => setProblem(undefined)} />}
    </>
  );
}

function ThemeRow({ chosen }: { chosen: Theme }): JSX.Element {
  return (
    <Row id="theme" label="Theme" help="For every window.">
      <div class="segments" role="radiogroup" aria-labelledby="theme">
        {THEMES.map((theme) => {
          const [Icon, label] = THEME_FACES[theme];
          return (
            <label key={theme}>
              <input
                type="radio"
                name="theme"
                checked={theme === chosen}
                onChange={() => call('settings.setTheme', theme)}
              />
              <Icon size={15} aria-hidden />
              {label}
            </label>
          );
        })}
      </div>
    </Row>
  );
}

export function SettingsWindow(): JSX.Element | null {
  const settings = useRemote('settings.changed', () => call('settings.get'));
  useKeys({ Escape: () => window.close() });
  if (!settings) return null;
  return (
    <main class="settings">
      <h1 class="visually-hidden">Settings</h1>
      <Section title="Appearance">
        <ThemeRow chosen={settings.theme} />
      </Section>
      <Section title="Sound">
        <ChoiceRow name="outputName" settings={settings} />
        <ChoiceRow name="inputName" settings={settings} />
      </Section>
      <Section title="MIDI">
        <ChoiceRow name="midiPortName" settings={settings} />
        <ChoiceRow name="mapperSetup" settings={settings} />
        <SoundFontRow file={settings.preferences.soundFontPath} />
      </Section>
      <Section title="Audio CD">
        <ChoiceRow name="cdDrive" settings={settings} />
      </Section>
    </main>
  );
}
