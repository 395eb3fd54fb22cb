// A canyon at sunrise, as SVG: the song's cover, and each frame of the movie.
const RIDGE_COLOURS = ['#e58a62', '#cf6a48', '#a84a35', '#763128', '#42201f'];

const noise = (seed) => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;

/** Flat tops and steep sides. Nearer ridges are larger and pass faster. */
function ridge(depth, width, height, seconds) {
  const step = height * (0.13 + depth * 0.06);
  const shift = seconds * height * 0.012 * (depth + 1) ** 1.7;
  const top = (index) => height * (0.54 + depth * 0.095 + (noise(index + depth * 97) - 0.5) * (0.1 + depth * 0.025));
  const points = [];
  for (let index = Math.floor(shift / step) - 1; index * step - shift < width + step; index++) {
    const x = index * step - shift;
    points.push(`${x},${top(index)}`, `${x + step * (0.5 + 0.35 * noise(index * 3 + depth))},${top(index)}`);
  }
  return `<polygon points="${-width},${height} ${points.join(' ')} ${2 * width},${height}" fill="${RIDGE_COLOURS[depth]}"/>`;
}

function bird(index, width, height, seconds) {
  const x = width * (0.16 + index * 0.05 + seconds * 0.03);
  const y = height * (0.24 + noise(index + 5) * 0.12 + 0.015 * Math.sin(seconds + index));
  const [span, lift] = [height * 0.026, height * 0.012 * Math.sin(seconds * 7 + index * 2)];
  const wing = (side) => `M${x},${y} q${(side * span) / 2},${-span / 3 - lift} ${side * span},${-lift}`;
  return `<path d="${wing(-1)} ${wing(1)}" fill="none" stroke="#42201f" stroke-width="${height / 200}" stroke-linecap="round"/>`;
}

export function landscape(width, height, seconds) {
  const sun = `cx="${width * 0.64}" cy="${height * (0.54 - seconds * 0.02)}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
    <linearGradient id="sky" x2="0" y2="1">
      <stop stop-color="#35305c"/><stop offset="0.3" stop-color="#b9607a"/><stop offset="0.58" stop-color="#ffc38a"/>
    </linearGradient>
    <radialGradient id="glow">
      <stop stop-color="#ffe2b0" stop-opacity="0.8"/><stop offset="1" stop-color="#ffe2b0" stop-opacity="0"/>
    </radialGradient>
    <rect width="${width}" height="${height}" fill="url(#sky)"/>
    <circle ${sun} r="${height * 0.36}" fill="url(#glow)"/>
    <circle ${sun} r="${height * 0.1}" fill="#fff3dc"/>
    ${[0, 1, 2].map((index) => bird(index, width, height, seconds)).join('')}
    ${RIDGE_COLOURS.map((_, depth) => ridge(depth, width, height, seconds)).join('')}
  </svg>`;
}
