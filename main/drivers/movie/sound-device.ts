import type { MaybePromise } from '../../common/promises.js';
import type { Command } from '../../mci/command.js';
import * as mci from '../../mci/constants/index.js';
import type { DeviceContext } from '../../mci/driver.js';
import { MciError } from '../../mci/errors.js';
import type { Reply } from '../../mci/reply.js';
import { millisecondsFormat, proportionalFormat, type TimeFormat } from '../../mci/time-formats.js';
import type { Leg, Motion } from '../../mci/transport.js';
import type { Voice } from '../../output/voice.js';
import type { Traits } from '../answers.js';
import { soundMotion } from '../motions.js';
import { PlaybackDevice, type Change } from '../playback-device.js';
import type { SoundFile } from '../sound-file.js';

/** Digital video on a file with no picture, which is how most programs play an MP3. Positions are samples. */
export class SoundDevice extends PlaybackDevice {
  // Windows' driver claims video whatever the file.
  protected readonly traits: Traits = {
    type: 'digitalvideo',
    product: 'Canyon Digital Video',
    canPlay: true,
    hasAudio: true,
    hasVideo: true,
    usesFiles: true,
  };
  protected readonly file: string;
  protected readonly timeFormats: TimeFormat[];
  protected readonly end: number;
  protected readonly voice: Voice;

  constructor(
    context: DeviceContext,
    private readonly sound: SoundFile,
  ) {
    super(context);
    const { sampleRateHz } = sound.format;
    this.file = sound.path;
    this.end = sound.frameCount;
    this.voice = sound.voice;
    // With no picture to count, a frame is a millisecond.
    this.timeFormats = [
      millisecondsFormat(sampleRateHz),
      proportionalFormat(mci.MCI_FORMAT_FRAMES, 'frames', 1000, sampleRateHz),
    ];
    for (const message of [mci.MCI_WINDOW, mci.MCI_PUT, mci.MCI_WHERE, mci.MCI_UPDATE, mci.MCI_CAPTURE]) {
      this.handlers[message] = () => {
        throw new MciError('NO_WINDOW', `"${this.file}" is sound only, so it has no picture and no window.`);
      };
    }
  }

  protected override details(): unknown {
    const { codec, format, tags } = this.sound;
    return { codec, format, tags };
  }

  protected beginLeg(leg: Leg, onEnd: (error?: MciError) => void, after: Voice | undefined): Motion {
    return soundMotion(this.voice, leg, onEnd, { sampleRateHz: this.sound.format.sampleRateHz, after });
  }

  protected override async changes(command: Command): Promise<Change[]> {
    const changes = await super.changes(command);
    return command.has(mci.MCI_DGV_SET_SPEED) ? [...changes, this.speedChange(command.integer('dwSpeed'))] : changes;
  }

  protected override status(item: number, command: Command): MaybePromise<Reply> {
    return super.status(item === mci.MCI_DGV_STATUS_SPEED ? mci.MCI_CANYON_STATUS_SPEED : item, command);
  }
}
