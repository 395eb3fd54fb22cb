import { resolvePath } from '../common/file-names.js';
import { createEngine } from '../engine.js';
import { failure } from '../mci/reply.js';
import { VirtualOutput } from '../output/virtual-output.js';
import { encodeLine } from '../script/json-lines.js';
import { EXIT, UsageError, type Arguments } from './arguments.js';
import { factsOf, type FileFacts } from './file-facts.js';
import { exactClock } from './format.js';
import { Printer, printable } from './printer.js';
import { unlessStopped, type Terminal } from './terminal.js';

const KIND_NAMES: Record<FileFacts['kind'], string | undefined> = {
  wave: 'WAVE sound',
  sound: 'Sound',
  midi: 'MIDI song',
  disc: 'Disc image',
  avi: 'AVI movie',
  movie: 'Movie',
  flic: 'FLIC animation',
  mmm: 'Multimedia Movie',
  title: 'Multimedia title',
  playlist: 'Playlist',
  script: 'Command script',
  other: undefined,
};

/** `canyon info`. */
export async function info({ options, operands }: Arguments, terminal: Terminal): Promise<number> {
  if (operands.length !== 1) throw new UsageError('info takes one file.');
  const printer = new Printer(terminal, 'json' in options);
  const file = resolvePath(process.cwd(), operands[0].text);
  const engine = createEngine({ output: new VirtualOutput() });
  engine.onWarning((message) => printer.warn(message));
  try {
    const facts = await unlessStopped(factsOf(file, engine), terminal.stopped);
    if (facts) terminal.stdout.write(printer.isJson ? encodeLine(facts) : describe(facts));
    return EXIT.ok;
  } catch (error) {
    const { code, name, message } = failure(error);
    if (printer.isJson) terminal.stdout.write(encodeLine({ file, code, name, message }));
    printer.say(`canyon: ${message} [${name}]`);
    return EXIT.failed;
  } finally {
    await engine.close();
  }
}

function describe(facts: FileFacts): string {
  const { durationMs, width, height, frames, framesPerSecond, sampleRateHz, channels } = facts;
  const rows = {
    File: facts.file,
    Kind: KIND_NAMES[facts.kind],
    Driver: facts.driver,
    Title: facts.title,
    Artist: facts.artist,
    Album: facts.album,
    Copyright: facts.copyright,
    Length: durationMs === undefined ? undefined : exactClock(durationMs),
    Codec: facts.codec,
    Picture: width && `${width} × ${height}`,
    Frames: frames && framesPerSecond ? `${frames}, at ${framesPerSecond} a second` : frames,
    Sound: sampleRateHz && `${sampleRateHz} Hz, ${['mono', 'stereo'][(channels ?? 0) - 1] ?? `${channels} channels`}`,
    Tracks: facts.tracks,
    Topics: facts.topics,
  };
  return Object.entries(rows)
    .filter(([, value]) => value !== undefined && value !== '')
    .map(([label, value]) => `${label.padEnd(11)}${printable(String(value))}\n`)
    .join('');
}
