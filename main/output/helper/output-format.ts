/** The rate of the real output. Sound servers and drivers run at it natively, or convert from it. */
export const OUTPUT_RATE_HZ = 48_000;

/** What the real output mixes, queues and hands to the device at a time. */
export const BLOCK_FRAMES = 1024;

/**
 * The blocks that the device holds. All the margin for a busy machine is here, past every thread that can be kept
 * waiting: those of the sound server too, which have been seen to wait for three blocks.
 */
export const DEVICE_BLOCKS = 5;

/** What a new stream takes at once: enough to fill the device, the one place in naudiodon's queue, and a write. */
export const FILLING_FRAMES = (DEVICE_BLOCKS + 2) * BLOCK_FRAMES;

/** A feed begins once it can fill a new stream and have as much again in hand, since its thread may be kept waiting. */
export const PRIMING_FRAMES = 2 * FILLING_FRAMES;
