import { MciError } from '../../mci/errors.js';
import type { PcmSource, SourceContext } from '../pcm-source.js';

export interface MmmSoundSpec {
  kind: 'mmm';
  path: string;
}

export async function openMmmSound(spec: MmmSoundSpec, _context: SourceContext): Promise<PcmSource> {
  throw new MciError('UNSUPPORTED_FUNCTION', `"${spec.path}" cannot be played.`);
}
