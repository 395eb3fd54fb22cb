export type MovieCalls = Record<never, never>;

export type MovieEvents = Record<never, never>;
