// Which output plays each channel, given a device's port and the mapper's setup.
import * as mci from '../../mci/constants/index.js';
import { MciError } from '../../mci/errors.js';
import { word, type Reply } from '../../mci/reply.js';
import { DRUM_CHANNEL } from '../../media/midi/messages.js';
import type { Routes } from '../../output/midi/mapper.js';
import type { PortSystem } from '../../output/midi/ports.js';
import type { Setup, SetupRoute } from './setup-file.js';
import { DEFAULT_SETUP } from './setups.js';

export const SYNTHESIZER_NAME = 'Canyon Synthesizer';

export interface Port {
  /** What `status … port` answers. */
  reply: Reply;
  name: string;
}

export const MAPPER_PORT: Port = { reply: word(mci.MCI_SEQ_MAPPER, 'mapper'), name: 'MIDI Mapper' };
const NO_PORT: Port = { reply: word(mci.MCI_SEQ_NONE, 'none'), name: 'none' };

export interface Destination {
  port: Port;
  setup: Setup;
  /** The output of the channels for which the setup names none. */
  defaultOutput: string;
  bankPath: string;
}

export async function findPort(ports: PortSystem, number: number): Promise<Port> {
  if (number === mci.MCI_SEQ_MAPPER || number >>> 0 === mci.MIDI_MAPPER) return MAPPER_PORT;
  if (number === mci.MCI_SEQ_NONE) return NO_PORT;
  const names = [SYNTHESIZER_NAME, ...(await ports.list())];
  if (names[number] !== undefined) return { reply: number, name: names[number] };
  const known = names.map((name, index) => `${index} (${name})`).join(', ');
  throw new MciError('SEQ_PORT_NONEXISTENT', `There is no MIDI port ${number}. The ports are: ${known}.`);
}

/** The routes of each output that has anything to play, by its name. */
export function wire({ port, setup, defaultOutput }: Destination, isTwoPart: boolean): Map<string, Routes> {
  if (port === NO_PORT) return new Map();
  if (port !== MAPPER_PORT) return new Map([[port.name, DEFAULT_SETUP.routes]]);
  const routes = routesFor(setup, isTwoPart);
  const outputOf = (route: SetupRoute): string => route.port ?? defaultOutput;
  const routesTo = (output: string): Routes =>
    routes.map((route) => (route && outputOf(route) === output ? route : null));
  return new Map(routes.flatMap((route) => (route ? [[outputOf(route), routesTo(outputOf(route))]] : [])));
}

/** Of a two-part file, channels 1 to 10, unless the setup has none of them and so asks for the other part. */
export function routesFor({ routes }: Setup, isTwoPart: boolean): Setup['routes'] {
  const extended = routes.map((route, channel) => (channel <= DRUM_CHANNEL ? route : null));
  return isTwoPart && extended.some(Boolean) ? extended : routes;
}
