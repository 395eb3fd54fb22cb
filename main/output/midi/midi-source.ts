import { MciError } from '../../mci/errors.js';
import type { PcmSource, SourceContext } from '../../media/pcm-source.js';

export interface MidiSpec {
  kind: 'midi';
  path: string;
}

export async function openMidiSource(spec: MidiSpec, _context: SourceContext): Promise<PcmSource> {
  throw new MciError('UNSUPPORTED_FUNCTION', `"${spec.path}" cannot be played.`);
}
