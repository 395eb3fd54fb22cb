export type MovieControlsCalls = Record<never, never>;

export type MovieControlsEvents = Record<never, never>;
