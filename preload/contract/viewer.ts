export type ViewerCalls = Record<never, never>;

export type ViewerEvents = Record<never, never>;
