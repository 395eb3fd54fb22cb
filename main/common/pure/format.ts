const twoDigits = (count: number): string => String(count).padStart(2, '0');

/** `3:07`, or `1:02:07` from an hour up. */
export function formatClock(timeMs: number): string {
  const seconds = Math.floor(Math.max(0, timeMs) / 1000);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return `${hours ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(seconds % 60)}`;
}

/** The last part of a path, whichever system wrote it. */
export function fileNameOf(file: string): string {
  return file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1) || file;
}

/** What to call a file that has no title: its name, without the extension. */
export function titleOfFile(file: string): string {
  return fileNameOf(file).replace(/(?<=.)\.[a-z\d]{1,5}$/i, '');
}
