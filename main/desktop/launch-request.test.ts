import { expect, test } from 'vitest';
import { parseLaunch } from './launch-request.js';

test.each([
  [['a.mp3', '--no-sandbox', '/b.wav', ''], { files: ['/here/a.mp3', '/b.wav'] }],
  [['--', '-dash.mp3'], { files: ['/here/-dash.mp3'] }],
  [['file:///a%20b.mp3', 'https://radio.example/'], { files: ['/a b.mp3', 'https://radio.example/'] }],
  [['--cd', 'disc.cue', 'a.mci'], { files: ['/here/a.mci'], cdImage: '/here/disc.cue' }],
  [['--cd=disc.cue'], { files: [], cdImage: '/here/disc.cue' }],
])('%j', (words, request) => expect(parseLaunch(words, '/here')).toEqual(request));
