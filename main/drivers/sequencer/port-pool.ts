import { MciError } from '../../mci/errors.js';
import { PortSink } from '../../output/midi/port-sink.js';
import type { PortSystem } from '../../output/midi/ports.js';

/** The hardware ports that one device has open. They outlast a change of wiring, as a port may not open twice. */
export class PortPool {
  readonly #sinks = new Map<string, PortSink>();

  constructor(readonly system: PortSystem) {}

  async open(name: string): Promise<PortSink> {
    const open = this.#sinks.get(name);
    if (open) return open;
    if (!(await this.system.list()).includes(name)) {
      const advice = 'Connect it, or choose another port or setup.';
      throw new MciError('SEQ_PORT_MAPNODEVICE', `The MIDI port "${name}" is missing. ${advice}`);
    }
    const sink = new PortSink(await this.system.open(name));
    this.#sinks.set(name, sink);
    return sink;
  }

  closeAllBut(names: string[]): void {
    for (const [name, sink] of this.#sinks) {
      if (!names.includes(name) && this.#sinks.delete(name)) sink.close();
    }
  }
}
