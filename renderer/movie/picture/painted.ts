/** A window that is covered gets no animation frames. */
const PAINT_TIMEOUT_MS = 500;

/** Resolves once the page's changes are on their way to the screen, or at once where nothing would be seen. */
export function painted(): Promise<void> {
  return new Promise((resolve) => {
    if (document.hidden) return resolve();
    setTimeout(resolve, PAINT_TIMEOUT_MS);
    requestAnimationFrame(() => requestAnimationFrame(() => resolve()));
  });
}
