// The audio helper process: mixes on this thread, decodes on others, and owns the sound devices.
import os from 'node:os';
import { nextEvent } from '../../common/emitter.js';
import { TaskQueue } from '../../common/promises.js';
import { MciError, messageOf } from '../../mci/errors.js';
import { Graph } from '../graph/graph.js';
import type { GraphCommand, GraphEvent } from '../graph/protocol.js';
import { holdPortAudio } from '../portaudio-library.js';
import { OUTPUT_RATE_HZ } from './output-format.js';
import { Pump } from './pump.js';
import { DeviceSink, SilentSink, type Sink } from './sinks.js';
import { Standby } from './standby.js';
import { ThreadedSupplier } from './threaded-supplier.js';

const emit = (event: GraphEvent): void => void process.send?.(event, () => {});
const giveUp = (error: MciError): void => emit({ type: 'lost', error: error.toData() });

try {
  os.setPriority(os.constants.priority.PRIORITY_HIGH);
} catch {
  // Most users may not raise a priority. The queues are sized for that.
}

const mayUsePortAudio = !process.env.CANYON_NO_PORTAUDIO;
let hasMissedDevice = false;
const pumps = new Map<string | undefined, Pump>();
const commands = new TaskQueue();
const supplier = new ThreadedSupplier((error) =>
  giveUp(new MciError('DRIVER_INTERNAL', `A decoder crashed: ${error.message}.`)),
);
const standby = new Standby((release) => void commands.run(release));
const graph = new Graph({ sampleRateHz: OUTPUT_RATE_HZ, supplier, outletFor, expectPlay, emit });

function expectPlay(deviceName: string | undefined): void {
  if (mayUsePortAudio && pumps.size === 0) standby.open(deviceName);
}

function outletFor(deviceName: string | undefined): Pump {
  const running = pumps.get(deviceName);
  if (running) return running;
  let sink: Sink;
  try {
    if (!mayUsePortAudio) throw new Error('PortAudio crashed while looking for one');
    sink = standby.take() ?? new DeviceSink(deviceName);
  } catch (error) {
    hasMissedDevice = true;
    const cause = messageOf(error).split('\n')[0];
    if (deviceName !== undefined) {
      emit({
        type: 'warning',
        message: `The output "${deviceName}" cannot be used (${cause}), so the default one is.`,
      });
      return outletFor(undefined);
    }
    emit({ type: 'warning', message: `No sound device (${cause}): playing silently. "canyon doctor" can say more.` });
    sink = new SilentSink();
  }
  const pump = new Pump(graph, sink, {
    nextFeedChange: () => nextEvent(supplier.onFeedChange),
    onIdle(released) {
      pumps.delete(deviceName);
      // PortAudio cannot open one stream while it closes another, and some devices take only one.
      void commands.run(() => released);
      // PortAudio never looks for devices again, so only a new process can find one that has come back.
      if (hasMissedDevice) emit({ type: 'stale' });
    },
    onStall: () =>
      giveUp(new MciError('HARDWARE', 'The sound device has stopped taking sound. Play again once it is back.')),
  });
  pumps.set(deviceName, pump);
  return pump;
}

supplier.thread('files');
try {
  // Only ALSA's "default" follows the user's choice without a new probe, so only on Linux is it held for good.
  if (mayUsePortAudio && process.platform === 'linux') holdPortAudio();
} catch {
  // The first play meets the same fault, and says so.
}
emit({ type: 'started' });
process.on('message', (command: GraphCommand) => {
  if (command.type === 'play') void commands.run(() => standby.makeWayFor(command.run.deviceName));
  void commands.run(() => graph.handle(command));
});
// Ctrl+C reaches the whole process group; the parent decides what it means.
process.on('SIGINT', () => {});
process.on('disconnect', () => {
  // An orderly exit would wait for threads that are blocked in PortAudio.
  const exit = (): void => void process.kill(process.pid, 'SIGKILL');
  for (const pump of pumps.values()) pump.drain();
  void Promise.all([...pumps.values()].map(({ finished }) => finished)).finally(exit);
  setTimeout(exit, 500);
});
