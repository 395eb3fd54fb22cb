export interface OverlayCalls {
  /** Asks for a port to a camera's pictures. It arrives as PICTURES_PORT, with `token` as its data. */
  'overlay.watch': { input: { cameraId: number; token: string }; output: void };
}

export type OverlayEvents = Record<never, never>;
