// What the engine, scripts and windows all need to know about playing.

/** The top of MCI's scale of volume. */
export const FULL_VOLUME = 1000;
/** MCI counts speed in thousandths. */
export const NORMAL_SPEED = 1000;

export function isMoving(device: { mode?: string } | undefined): boolean {
  return device?.mode === 'playing' || device?.mode === 'recording';
}
