/** `npm run soak` sets this. `npm test` runs the same tests in their short form. */
export const isFullSoak = process.env.CANYON_SOAK === 'full';
