import type { FormatContext, Stream } from 'node-av/lib';

export interface Tags {
  title?: string;
  artist?: string;
  album?: string;
}

/** Ogg keeps its tags on the stream, and most other formats on the container. Keys come in any case. */
export function readTags(input: FormatContext, stream?: Stream): Tags {
  const entries = Object.entries({ ...stream?.metadata?.getAll(), ...input.metadata?.getAll() });
  const find = (name: string): string | undefined => entries.findLast(([key]) => key.toLowerCase() === name)?.[1];
  return { title: find('title'), artist: find('artist') ?? find('album_artist'), album: find('album') };
}
