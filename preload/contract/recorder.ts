export type RecorderCalls = Record<never, never>;

export type RecorderEvents = Record<never, never>;
