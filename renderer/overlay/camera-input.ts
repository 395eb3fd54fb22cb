import type { ErrorName } from '../../main/mci/errors.js';

/** Chromium has it, and TypeScript's library does not. Unlike a video element, it runs in a hidden window. */
declare class MediaStreamTrackProcessor {
  constructor(options: { track: MediaStreamTrack; maxBufferSize: number });
  readonly readable: ReadableStream<VideoFrame>;
}

/** The camera gives the nearest size that it has. */
const WANTED_SIZE = { width: { ideal: 1280 }, height: { ideal: 720 }, resizeMode: 'none' };
const NO_CAMERA = 'There is no camera or capture card. Connect one, and open the device again.';
const REFUSALS: Partial<Record<string, string>> = {
  NotFoundError: NO_CAMERA,
  NotAllowedError: 'The system does not let Canyon use the camera. Allow it in the privacy settings.',
  NotReadableError: 'The camera cannot be started. Another program may be using it.',
};

export function fault(errorName: ErrorName, message: string): Error {
  return Object.assign(new Error(message), { errorName });
}

async function findCamera(name: string): Promise<string> {
  const cameras = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'videoinput');
  const match = cameras.find(({ label }) => label.toLowerCase().includes(name.toLowerCase()));
  if (match) return match.deviceId;
  const names = cameras.map(({ label }) => `"${label}"`).join(', ');
  throw fault('HARDWARE', names ? `No camera has "${name}" in its name. The cameras are: ${names}.` : NO_CAMERA);
}

export interface CameraInput {
  name: string;
  /** Only the newest picture is kept waiting. */
  pictures: ReadableStreamDefaultReader<VideoFrame>;
}

/** Starts the camera that has `name` in its name, or else the system's first. */
export async function openCameraInput(name: string | undefined): Promise<CameraInput> {
  const video = { ...WANTED_SIZE, deviceId: name && { exact: await findCamera(name) } };
  const stream = await navigator.mediaDevices.getUserMedia({ video }).catch((error: Error) => {
    throw fault('HARDWARE', REFUSALS[error.name] ?? `The camera cannot be started: ${error.message || error.name}.`);
  });
  const [track] = stream.getVideoTracks();
  const { readable } = new MediaStreamTrackProcessor({ track, maxBufferSize: 1 });
  return { name: track.label, pictures: readable.getReader() };
}
