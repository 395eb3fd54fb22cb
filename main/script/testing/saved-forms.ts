import iconv from 'iconv-lite';

/** The same lines as different editors save them. */
export function savedForms(lines: string[]): Record<string, Buffer> {
  const [unix, dos] = ['\n', '\r\n'].map((end) => lines.join(end) + end);
  return {
    'UTF-8': Buffer.from(unix),
    'UTF-8 with no last line end': Buffer.from(lines.join('\n')),
    'UTF-8 with a mark and CRLF': Buffer.from(`\ufeff${dos}`),
    'UTF-8 with CR': Buffer.from(lines.join('\r')),
    'UTF-16LE with a mark': Buffer.from(`\ufeff${dos}`, 'utf16le'),
    'UTF-16LE with no mark': Buffer.from(dos, 'utf16le'),
    'UTF-16BE with a mark': Buffer.from(`\ufeff${unix}`, 'utf16le').swap16(),
    'UTF-16LE with an end-of-file byte': Buffer.from(`\ufeff${dos}\x1a`, 'utf16le'),
    'Windows-1252': iconv.encode(dos, 'windows-1252'),
    'Windows-1252 with an end-of-file byte': iconv.encode(`${dos}\x1aleftover memory\r\n`, 'windows-1252'),
  };
}
