/** A stretch of the file that was opened, or of what has been recorded since. */
export interface Piece {
  origin: 'file' | 'spool';
  startFrame: number;
  frameCount: number;
}

export function frameCountOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { frameCount }) => sum + frameCount, 0);
}

function slice(pieces: readonly Piece[], from: number, to: number): Piece[] {
  let position = 0;
  return pieces.map(({ origin, startFrame, frameCount }) => {
    const [first, last] = [from, to].map((edge) => Math.max(0, Math.min(frameCount, edge - position)));
    position += frameCount;
    return { origin, startFrame: startFrame + first, frameCount: last - first };
  });
}

/** Replaces a stretch with a piece, or with nothing. Pieces that follow on become one, so a take stays one piece. */
export function splice(pieces: readonly Piece[], at: number, removedFrames: number, added?: Piece): Piece[] {
  const parts = [
    ...slice(pieces, 0, at),
    ...(added ? [{ ...added }] : []),
    ...slice(pieces, at + removedFrames, Infinity),
  ];
  const joined: Piece[] = [];
  for (const part of parts.filter(({ frameCount }) => frameCount > 0)) {
    const last = joined.at(-1);
    if (last?.origin === part.origin && last.startFrame + last.frameCount === part.startFrame) {
      last.frameCount += part.frameCount;
    } else joined.push(part);
  }
  return joined;
}

/** Where the sound that is being recorded goes. */
export interface Insertion {
  at: number;
  isOverwrite: boolean;
  /** Its first frame in the spool. */
  spoolFrame: number;
}

/** The pieces once the spool has grown to this many frames. */
export function withRecorded(pieces: readonly Piece[], insertion: Insertion, spoolFrameCount: number): Piece[] {
  const { at, isOverwrite, spoolFrame } = insertion;
  const frameCount = Math.max(0, spoolFrameCount - spoolFrame);
  return splice(pieces, at, isOverwrite ? frameCount : 0, { origin: 'spool', startFrame: spoolFrame, frameCount });
}
