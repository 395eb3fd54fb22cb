import { existsSync } from 'node:fs';
import type { Access } from '../mci/command.js';
import { MciError } from '../mci/errors.js';

/** `all` also covers whatever the script asks for later. */
export type Consent = 'once' | 'all' | 'refused';

/**
 * The policy of a script that the user may never have read: it plays freely, and asks before it records or writes.
 * @param ask Gets the deed in words, such as `write "/home/me/take.wav"`.
 */
export function askingFirst(ask: (deed: string) => Promise<Consent>): (access: Access) => Promise<void> {
  const allowed = new Set<string>();
  let isTrusted = false;
  return async (access) => {
    const key = access.kind === 'record' ? access.kind : access.path;
    if (access.kind === 'read' || isTrusted || allowed.has(key)) return;
    const deed =
      access.kind === 'record'
        ? 'record from a microphone or a camera'
        : `${existsSync(access.path) ? 'replace' : 'write'} "${access.path}"`;
    const consent = await ask(deed);
    if (consent === 'refused') {
      const errorName = access.kind === 'record' ? 'UNSUPPORTED_FUNCTION' : 'FILE_NOT_SAVED';
      throw new MciError(errorName, `The script was not allowed to ${deed}.`);
    }
    allowed.add(key);
    isTrusted = consent === 'all';
  };
}
