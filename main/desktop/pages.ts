// Pages come from a scheme of Canyon's own, so that none has the reach of a file: address.
import { protocol } from 'electron';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { packageRoot } from '../common/locations.js';

/** A folder of renderer/. */
export type Page = 'player' | 'settings' | 'console' | 'mixer' | 'movie' | 'overlay' | 'viewer';

const SCHEME = 'canyon';
const ORIGIN = `${SCHEME}://app`;
const PAGES_FOLDER = path.join(packageRoot, 'dist', 'renderer');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.map': 'application/json',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

function contentPolicy(pathname: string): string {
  // The console's editor writes style sheets of its own.
  const styles = pathname.startsWith('/console/') ? "'self' 'unsafe-inline'" : "'self'";
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src ${styles}`,
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export function pageAddress(page: Page, query: Record<string, string> = {}): string {
  return `${ORIGIN}/${page}/index.html?${new URLSearchParams(query)}`;
}

export function isPageAddress(address: string, page: Page): boolean {
  return address.startsWith(pageAddress(page));
}

/** Must come before Electron is ready. */
export function declareScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function servePages(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    // The path stays percent-encoded, and the parser has removed its dot segments, so it cannot leave the folder.
    const { pathname } = new URL(url);
    const type = CONTENT_TYPES[path.extname(pathname)];
    const body = type && (await readFile(path.join(PAGES_FOLDER, pathname)).catch(() => undefined));
    if (!body) return new Response(null, { status: 404 });
    const headers = {
      'Content-Type': type,
      'Content-Security-Policy': contentPolicy(pathname),
      'X-Content-Type-Options': 'nosniff',
    };
    return new Response(body, { headers });
  });
}
