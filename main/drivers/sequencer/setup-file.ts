// The format of midi-mapper.json, which docs/midi.md describes.
import { MciError } from '../../mci/errors.js';
import { CHANNEL_COUNT } from '../../media/midi/messages.js';
import type { Patch, Route } from '../../output/midi/mapper.js';

export interface SetupRoute extends Route {
  /** The default output when left out. */
  port?: string;
}

export interface Setup {
  name: string;
  /** By the file's channel; null for one that is not played. */
  routes: (SetupRoute | null)[];
}

const MAX_VOLUME_PERCENT = 200;

/** A value in the file, with the way to it for error messages. */
class Entry {
  constructor(
    private readonly value: unknown,
    readonly name = '',
    private readonly place = 'the file',
  ) {}

  get isPresent(): boolean {
    return this.value !== undefined;
  }

  fail(problem: string): never {
    throw new MciError('INVALID_FILE', `${this.place} ${problem}`);
  }

  children(): Entry[] {
    const { value = {} } = this;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) this.fail('must be an object');
    return Object.entries(value).map(([name, child]) => this.#child(name, child));
  }

  /** A misspelt field is refused, where it would otherwise do nothing. */
  fields<Name extends string>(...names: Name[]): Record<Name, Entry> {
    const children = this.children();
    const stranger = children.find(({ name }) => !names.includes(name as Name));
    stranger?.fail(`is unknown; the fields here are ${names.join(', ')}`);
    const find = (name: string): Entry => children.find((child) => child.name === name) ?? this.#child(name, undefined);
    return Object.fromEntries(names.map((name) => [name, find(name)])) as Record<Name, Entry>;
  }

  text(): string | undefined {
    return this.value === undefined || typeof this.value === 'string' ? this.value : this.fail('must be a string');
  }

  integer(min: number, max: number): number | undefined {
    const { value } = this;
    if (value === undefined || (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max)) {
      return value;
    }
    return this.fail(`must be a whole number from ${min} to ${max}`);
  }

  /** What this names among some maps. */
  lookUp<Item>(maps: Map<string, Item>): Item | undefined {
    const name = this.text();
    return name === undefined ? undefined : (maps.get(name) ?? this.fail(`names "${name}", which is not in the file`));
  }

  /** Reads an object whose keys are numbers or ranges, such as "5" and "1-9". */
  numbered<Item>(
    min: number,
    max: number,
    read: (entry: Entry, number: number) => Item,
  ): Partial<Record<number, Item>> {
    const items: Partial<Record<number, Item>> = {};
    for (const child of this.children()) {
      const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(child.name) ?? [];
      if (!(min <= +first && +first <= +last && +last <= max)) child.fail(`must be a number or range in ${min}-${max}`);
      for (let number = +first; number <= +last; number++) {
        if (number in items) child.fail(`gives ${number} a second time`);
        items[number] = read(child, number);
      }
    }
    return items;
  }

  named<Item>(read: (entry: Entry) => Item): Map<string, Item> {
    return new Map(this.children().map((child) => [child.name, read(child)]));
  }

  #child(name: string, value: unknown): Entry {
    return new Entry(value, name, this.name ? `${this.place} > "${name}"` : `"${name}"`);
  }
}

export function parseSetups(text: string): Setup[] {
  try {
    return readSetups(JSON.parse(text));
  } catch (error) {
    throw error instanceof SyntaxError ? new MciError('INVALID_FILE', `it is not JSON (${error.message})`) : error;
  }
}

export function readSetups(data: unknown): Setup[] {
  const file = new Entry(data).fields('setups', 'patchMaps', 'keyMaps');
  const keyMaps = file.keyMaps.named((map) => map.numbered(0, 127, (key) => key.integer(0, 127)));
  const patchMaps = file.patchMaps.named((map) =>
    map.numbered(0, 127, (entry, number): Patch => {
      const { program, volume, keyMap } = entry.fields('program', 'volume', 'keyMap');
      const volumePercent = volume.integer(0, MAX_VOLUME_PERCENT) ?? 100;
      return { program: program.integer(0, 127) ?? number, volumePercent, keys: keyMap.lookUp(keyMaps) };
    }),
  );
  return file.setups.children().map((setup) => {
    const { channels } = setup.fields('channels');
    if (!channels.isPresent) setup.fail('needs "channels"');
    const routes = channels.numbered(1, CHANNEL_COUNT, (entry, number): SetupRoute => {
      const { to, port, patchMap } = entry.fields('to', 'port', 'patchMap');
      const channel = (to.integer(1, CHANNEL_COUNT) ?? number) - 1;
      return { channel, port: port.text(), patches: patchMap.lookUp(patchMaps) };
    });
    return {
      name: setup.name,
      routes: Array.from({ length: CHANNEL_COUNT }, (_, channel) => routes[channel + 1] ?? null),
    };
  });
}
