export type MixerCalls = Record<never, never>;

export type MixerEvents = Record<never, never>;
