// A decoding thread: keeps each of its feeds some way ahead of the mixer.
import os from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { MciError } from '../../mci/errors.js';
import { DirectSupplier, type DirectFeed } from '../graph/direct-supplier.js';
import type { DecodingCommand, DecodingEvent, DecodingOptions } from './decoding-protocol.js';
import { OUTPUT_RATE_HZ, PRIMING_FRAMES } from './output-format.js';

interface Job {
  feedId: number;
  feed: DirectFeed;
  /** Sent, and not yet consumed. */
  aheadFrames: number;
  sentFrames: number;
  isPrepared: boolean;
}

// This thread works well ahead, so it must not share the raised priority of those that have milliseconds to spare.
// Only on Linux is a priority a thread's own.
if (process.platform === 'linux' && os.getPriority() < 0) os.setPriority(os.constants.priority.PRIORITY_NORMAL);

const { lookaheadFrames, blockFrames } = workerData as DecodingOptions;
const supplier = new DirectSupplier(OUTPUT_RATE_HZ);
const jobs = new Map<number, Job>();
let isScheduled = false;

function post(event: DecodingEvent): void {
  parentPort?.postMessage(event, event.type === 'block' ? [event.samples.buffer as ArrayBuffer] : []);
}

function isWanting({ isPrepared, sentFrames, aheadFrames }: Job): boolean {
  return isPrepared && (sentFrames < PRIMING_FRAMES || aheadFrames < lookaheadFrames);
}

/** One block a turn, so that a new command never waits behind a long fill. */
function schedule(): void {
  if (isScheduled) return;
  isScheduled = true;
  setImmediate(() => {
    isScheduled = false;
    const wanting = [...jobs.values()].filter(isWanting);
    if (wanting.length === 0) return;
    decodeBlock(wanting.reduce((neediest, job) => (job.aheadFrames < neediest.aheadFrames ? job : neediest)));
    schedule();
  });
}

function decodeBlock(job: Job): void {
  const { feed, feedId } = job;
  const room = new Float32Array(2 * blockFrames);
  const frameCount = feed.read(room);
  job.aheadFrames += frameCount;
  job.sentFrames += frameCount;
  post({
    type: 'block',
    feedId,
    samples: room.subarray(0, 2 * frameCount),
    end: feed.end && { error: feed.end.error?.toData() },
  });
  if (feed.end) cancel(feedId);
}

function cancel(feedId: number): void {
  jobs.get(feedId)?.feed.close();
  jobs.delete(feedId);
}

function handle(command: DecodingCommand): void {
  switch (command.type) {
    case 'open':
      return supplier.open(command.voiceId, command.spec);
    case 'ready':
    case 'inspect':
      return void supplier[command.type](command.voiceId).then(
        (value) => post({ type: 'answer', requestId: command.requestId, value }),
        (error: unknown) =>
          post({ type: 'answer', requestId: command.requestId, error: MciError.from(error).toData() }),
      );
    case 'message':
      return supplier.message(command.voiceId, command.message);
    case 'close':
      return supplier.close(command.voiceId);
    case 'feed': {
      const job = {
        feedId: command.feedId,
        feed: supplier.feed(command.voiceId, command.range),
        aheadFrames: 0,
        sentFrames: 0,
        isPrepared: false,
      };
      jobs.set(job.feedId, job);
      return void job.feed.prepared.then(() => {
        job.isPrepared = true;
        schedule();
      });
    }
    case 'consumed': {
      const job = jobs.get(command.feedId);
      if (job) job.aheadFrames -= command.frameCount;
      return schedule();
    }
    case 'cancel':
      return cancel(command.feedId);
  }
}

parentPort?.on('message', handle);
