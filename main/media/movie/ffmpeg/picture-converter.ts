import type { AVPixelFormat } from 'node-av/constants';
import type { Frame, SoftwareScaleContext } from 'node-av/lib';
import type { ColourCoding, WindowPicture } from '../../../common/pure/movie/decoder-protocol.js';
import type { Picture } from '../../../common/pure/picture.js';
import { MciError } from '../../../mci/errors.js';
import { av } from './av.js';

const MATRICES = {
  bt709: av.AVCOL_SPC_BT709,
  smpte170m: av.AVCOL_SPC_SMPTE170M,
  'bt2020-ncl': av.AVCOL_SPC_BT2020_NCL,
};

/** Turns FFmpeg's frames, in any pixel format, into pictures of the movie's own size. */
export class PictureConverter {
  readonly #scaler: SoftwareScaleContext = new av.SoftwareScaleContext();
  readonly #output: Frame = new av.Frame();

  constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly colour: ColourCoding,
  ) {
    // Left unconfigured, the scaler follows each frame's own size, format and colours.
    this.#scaler.allocContext();
    this.#output.alloc();
    Object.assign(this.#output, { width, height, format: av.AV_PIX_FMT_RGB0 });
    this.#output.getBuffer();
  }

  toPicture(frame: Frame): Picture {
    if (formatNameOf(frame).startsWith('yuv')) frame.colorSpace = MATRICES[this.colour.matrix];
    // Only the matrix is applied, as in the windows. An interlaced frame is shown whole.
    frame.colorPrimaries = av.AVCOL_PRI_UNSPECIFIED;
    frame.colorTrc = av.AVCOL_TRC_UNSPECIFIED;
    frame.clearFlags(av.AV_FRAME_FLAG_INTERLACED);
    if (this.#scaler.scaleFrameSync(this.#output, frame) < 0) {
      throw new MciError('INVALID_FILE', `Pictures in the pixel format ${formatNameOf(frame)} cannot be shown.`);
    }
    return { width: this.width, height: this.height, rgba: this.#output.toBuffer() };
  }

  /** Leaves the commonest format as it is: under half the bytes to send, and the window's GPU converts it. */
  toWindowPicture(frame: Frame): WindowPicture {
    const { width, height } = this;
    const isPlain = frame.width === width && frame.height === height && /^yuvj?420p$/.test(formatNameOf(frame));
    return isPlain
      ? { width, height, data: frame.toBuffer(), yuv: this.colour }
      : { width, height, data: this.toPicture(frame).rgba };
  }

  close(): void {
    this.#scaler.freeContext();
    this.#output.free();
  }
}

function formatNameOf(frame: Frame): string {
  return av.avGetPixFmtName(frame.format as AVPixelFormat) ?? 'unknown';
}
