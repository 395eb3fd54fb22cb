import fs from 'node:fs';
import path from 'node:path';
import { MciError } from '../../mci/errors.js';
import { writeFailureOf } from '../../media/atomic-file.js';
import { bytesPerFrame, type PcmLayout, type RawSpec } from '../../media/sound/raw-source.js';
import { encodeSamples } from '../../media/sound/wave-writer.js';
import {
  claim,
  JOURNAL_NAME,
  release,
  removeTake,
  SPOOL_NAME,
  takesFolder,
  writeJournal,
  type Journal,
} from './journal.js';

function attempt<T>(folder: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = writeFailureOf(error);
    throw new MciError('FILE_WRITE', `Could not record into "${folder}": ${cause}. What was recorded before is kept.`);
  }
}

/** The recorded samples of one take, on disk. Each block is written as it comes, so a kill loses none. */
export class Spool {
  readonly #descriptor: number;

  /** Takes over a folder that already has this many frames. */
  constructor(
    private readonly folder: string,
    private readonly layout: PcmLayout,
    public frameCount = 0,
  ) {
    this.#descriptor = attempt(folder, () => {
      claim(folder);
      return fs.openSync(this.spec.path, fs.constants.O_WRONLY | fs.constants.O_CREAT, 0o600);
    });
  }

  static create(homeFolder: string, layout: PcmLayout): Spool {
    const root = takesFolder(homeFolder);
    const folder = attempt(root, () => {
      fs.mkdirSync(root, { recursive: true, mode: 0o700 });
      return fs.mkdtempSync(path.join(root, 'take-'));
    });
    return new Spool(folder, layout);
  }

  get spec(): RawSpec {
    const { layout, frameCount } = this;
    return { kind: 'raw', path: path.join(this.folder, SPOOL_NAME), layout, offsetBytes: 0, frameCount };
  }

  /** @param samples Interleaved stereo. */
  append(samples: Float32Array): void {
    const bytes = encodeSamples(samples, this.layout);
    const offset = this.frameCount * bytesPerFrame(this.layout);
    attempt(this.folder, () => {
      for (let written = 0; written < bytes.length;) {
        written += fs.writeSync(this.#descriptor, bytes, written, bytes.length - written, offset + written);
      }
    });
    this.frameCount += samples.length / 2;
  }

  /** Notes how to rebuild the take; with no journal, that nothing in it is unsaved. */
  note(journal: Journal | undefined): void {
    attempt(this.folder, () => {
      // A write that failed part-way may have left some frames that nothing counts.
      fs.ftruncateSync(this.#descriptor, this.frameCount * bytesPerFrame(this.layout));
      if (journal) writeJournal(this.folder, journal);
      else fs.rmSync(path.join(this.folder, JOURNAL_NAME), { force: true });
    });
  }

  /** @param isKept Leaves the take on disk, to be offered back. */
  close(isKept: boolean): void {
    fs.closeSync(this.#descriptor);
    if (isKept) release(this.folder);
    else removeTake(this.folder);
  }
}
