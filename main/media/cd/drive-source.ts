import { MciError } from '../../mci/errors.js';
import type { PcmSource } from '../pcm-source.js';

export interface DriveSpec {
  kind: 'drive';
  path: string;
}

export async function openDriveSource(spec: DriveSpec): Promise<PcmSource> {
  throw new MciError('UNSUPPORTED_FUNCTION', `"${spec.path}" cannot be played.`);
}
