/** The rate of the real output. Sound servers and drivers run at it natively, or convert from it. */
export const OUTPUT_RATE_HZ = 48_000;

/** What the real output mixes, queues and hands to the device at a time. */
export const BLOCK_FRAMES = 1024;
