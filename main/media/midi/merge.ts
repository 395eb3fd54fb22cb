export interface Events {
  ticks: Float64Array;
  messages: Uint32Array;
}

/**
 * Merges tracks into one order of time. Events of one tick stay in the order of the file.
 * @param trackEnds The index after each track's last event.
 */
export function mergeTracks(events: Events, trackEnds: number[]): Events {
  if (trackEnds.length < 2) return events;
  const count = events.ticks.length;
  let [source, target] = [events, { ticks: new Float64Array(count), messages: new Uint32Array(count) } as Events];
  for (let ends = trackEnds; ends.length > 1; [source, target] = [target, source]) {
    const mergedEnds: number[] = [];
    for (let run = 0; run < ends.length; run += 2) {
      mergedEnds.push(ends[run + 1] ?? count);
      mergePair(source, target, ends[run - 1] ?? 0, ends[run], ends[run + 1] ?? count);
    }
    ends = mergedEnds;
  }
  return source;
}

function mergePair({ ticks, messages }: Events, target: Events, start: number, middle: number, end: number): void {
  for (let out = start, left = start, right = middle; out < end; out++) {
    const from = right === end || (left < middle && ticks[left] <= ticks[right]) ? left++ : right++;
    target.ticks[out] = ticks[from];
    target.messages[out] = messages[from];
  }
}
