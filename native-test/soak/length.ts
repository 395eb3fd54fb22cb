/** `npm run soak` sets this. `npm test` runs the same tests in their short form, or leaves them out. */
export const isFullSoak = process.env.CANYON_SOAK === 'full';
