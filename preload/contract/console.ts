export type ConsoleCalls = Record<never, never>;

export type ConsoleEvents = Record<never, never>;
