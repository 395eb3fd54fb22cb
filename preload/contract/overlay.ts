export type OverlayCalls = Record<never, never>;

export type OverlayEvents = Record<never, never>;
