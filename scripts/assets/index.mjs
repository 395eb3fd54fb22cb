// Makes the samples, the chime and the icon's bitmaps. The results are committed.
// Needs a build (for the SoundFont), and Debian's ffmpeg and fluidsynth.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root, run } from '../runtime/project.mjs';
import { landscape } from './landscape.mjs';
import { chime, rowYourBoat, sunrise } from './music.mjs';

const ICON_SIZES = [16, 24, 32, 48, 64, 128, 256, 512];
const MOVIE = { width: 960, height: 540, framesPerSecond: 30, seconds: 12 };

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'canyon-assets-'));
const asset = (name) => path.join(root, 'assets', name);
const write = (name, content) => fs.writeFileSync(path.join(work, name), content);

function ffmpeg(options, output, tags = {}) {
  const metadata = Object.entries(tags).flatMap((tag) => ['-metadata', tag.join('=')]);
  fs.mkdirSync(path.dirname(output), { recursive: true });
  run('ffmpeg', ['-v', 'error', '-y', ...options.trim().split(/\s+/), ...metadata, '-bitexact', output], { cwd: work });
}

function synthesize(name, midi) {
  write(`${name}.mid`, midi);
  const bank = path.join(root, 'dist', 'soundfont', 'FluidR3Mono_GM.sf3');
  run('fluidsynth', ['-ni', '-g', '2', '-r', '44100', '-F', `${name}.wav`, bank, `${name}.mid`], { cwd: work });
}

fs.copyFileSync(asset('icons/icon.svg'), path.join(work, 'icon.svg'));
const drawIcon = (size, name) => ffmpeg(`-width ${size} -height ${size} -i icon.svg -pred mixed`, asset(name));
drawIcon(512, 'icons/icon.png');
for (const size of ICON_SIZES) drawIcon(size, `icons/sizes/${size}x${size}.png`);

synthesize('chime', chime());
ffmpeg('-i chime.wav -t 1 -af afade=out:st=0.5:d=0.5 -ac 1', asset('sounds/default.wav'));

fs.writeFileSync(asset('samples/Row Your Boat.kar'), rowYourBoat());

synthesize('sunrise', sunrise());
write('cover.svg', landscape(600, 600, 6));
ffmpeg(
  `-i sunrise.wav -i cover.svg -map 0 -map 1 -af atrim=end=33,afade=out:st=31:d=2 -q:a 6 -c:v mjpeg -q:v 3
   -pix_fmt yuvj420p -disposition:v attached_pic -id3v2_version 3`,
  asset('samples/Canyon Sunrise.mp3'),
  { title: 'Canyon Sunrise', artist: 'Canyon', album: 'Samples' },
);

const { width, height, framesPerSecond, seconds } = MOVIE;
for (let frame = 0; frame < seconds * framesPerSecond; frame++) {
  write(`frame${frame}.svg`, landscape(width, height, frame / framesPerSecond));
}
ffmpeg(
  `-framerate ${framesPerSecond} -i frame%d.svg -i sunrise.wav -t ${seconds} -af afade=out:st=${seconds - 2}:d=2
   -vf scale=out_color_matrix=bt709 -colorspace bt709 -color_primaries bt709 -color_trc bt709 -pix_fmt yuv420p
   -c:v libx264 -crf 23 -preset slow -tune animation -g 90 -b:a 80k -movflags +faststart`,
  asset('samples/Canyon Flight.mp4'),
  { title: 'Canyon Flight' },
);

fs.rmSync(work, { recursive: true });
