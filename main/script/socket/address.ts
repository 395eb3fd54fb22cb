import { createHash } from 'node:crypto';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';

const SOCKET_NAME = 'canyon.sock';
/** The kernel's field holds 104 bytes on macOS and 108 on Linux, and Node cuts a longer path short without a word. */
const MAX_ADDRESS_BYTES = 103;

/** Where the app of this home folder listens. */
export function socketPath(homeFolder: string): string {
  if (process.platform !== 'win32') return path.join(homeFolder, SOCKET_NAME);
  return `\\\\.\\pipe\\canyon-${createHash('sha256').update(homeFolder.toLowerCase()).digest('hex').slice(0, 16)}`;
}

/** Binds or connects by an address that is short enough: a deep folder is reached through a link that lasts a moment. */
export async function withShortAddress<T>(socket: string, use: (address: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(socket) <= MAX_ADDRESS_BYTES) return use(socket);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'canyon-'));
  const link = path.join(folder, 'home');
  try {
    fs.symlinkSync(path.dirname(socket), link);
    return await use(path.join(link, path.basename(socket)));
  } finally {
    fs.rmSync(link, { force: true });
    fs.rmdirSync(folder);
  }
}

/** Undefined when nothing listens there. */
export function connectTo(socket: string): Promise<net.Socket | undefined> {
  return withShortAddress(
    socket,
    (address) =>
      new Promise((resolve, reject) => {
        const connection = net.connect(address, () => resolve(connection));
        connection.on('error', (error: NodeJS.ErrnoException) =>
          ['ENOENT', 'ECONNREFUSED', 'ENOTSOCK'].includes(error.code ?? '') ? resolve(undefined) : reject(error),
        );
      }),
  );
}
