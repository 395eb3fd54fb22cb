/** The input helper takes its request as JSON on its command line, and answers any message with `caughtUp`. */
export type InputHelperEvent =
  | { type: 'samples'; samples: Float32Array }
  | { type: 'overflow' }
  | { type: 'caughtUp' }
  | { type: 'failed'; cause: string };
