import type { Command } from '../../mci/command.js';
import * as mci from '../../mci/constants/index.js';
import { MciError } from '../../mci/errors.js';
import type { Change } from '../playback-device.js';

const DIRECTIONS = {
  input: {
    flag: mci.MCI_WAVE_INPUT,
    anyFlag: mci.MCI_WAVE_SET_ANYINPUT,
    field: 'wInput',
    unset: 'WAVE_INPUTUNSPECIFIED',
  },
  output: {
    flag: mci.MCI_WAVE_OUTPUT,
    anyFlag: mci.MCI_WAVE_SET_ANYOUTPUT,
    field: 'wOutput',
    unset: 'WAVE_OUTPUTUNSPECIFIED',
  },
} as const;

/** Which input, or which output, a wave device has been told to use. */
export class PortChoice {
  #chosen: { index: number; name: string } | undefined;

  constructor(
    private readonly direction: keyof typeof DIRECTIONS,
    readonly listNames: () => Promise<string[]>,
  ) {}

  /** Undefined for "any". */
  get name(): string | undefined {
    return this.#chosen?.name;
  }

  statusIndex(): number {
    if (!this.#chosen) throw new MciError(DIRECTIONS[this.direction].unset);
    return this.#chosen.index;
  }

  /**
   * Checks this direction's part of a `set`.
   * @param beforeSwitch Runs if the choice is a different one.
   */
  async changes(command: Command, beforeSwitch: Change): Promise<Change[]> {
    const { direction } = this;
    const { flag, anyFlag, field } = DIRECTIONS[direction];
    const given = command.oneOf([flag, anyFlag], `"${direction}" and "any ${direction}"`);
    if (!given) return [];
    const chosen = given === flag ? await this.#find(command.integer(field)) : undefined;
    return [
      async () => {
        if (chosen?.name !== this.name) await beforeSwitch();
        this.#chosen = chosen;
      },
    ];
  }

  async #find(index: number): Promise<{ index: number; name: string } | undefined> {
    if (index >>> 0 === mci.WAVE_MAPPER) return undefined;
    const names = await this.listNames();
    if (names[index] !== undefined) return { index, name: names[index] };
    throw new MciError(
      'OUTOFRANGE',
      `There is no ${this.direction} ${index}; this machine has ${names.length}, counted from 0.`,
    );
  }
}
