/** What the desktop app gives the engine so that movies have windows. */
export type WindowHost = object;
