import type { Layer, LayerReport, Stamp } from '../../main/common/pure/movie/layer.js';
import type { Size } from '../../main/common/pure/picture.js';
import type { SubtitleCue } from '../../main/common/pure/subtitles.js';

/** Carries a line to a layer's decoder process, with the layer's id as its data. */
export const DECODER_PORT = 'movie.decoder';

/** A page names each of its surfaces by a `key` of its own, since events can come before it knows the handle. */
export interface MovieCalls {
  /** Gives the surface's handle. One that stands for its whole window takes that window's handle. */
  'movie.openSurface': { input: { key: number; size: Size; isWholeWindow: boolean }; output: number };
  'movie.sizeSurface': { input: { key: number; size: Size }; output: void };
  'movie.closeSurface': { input: { key: number }; output: void };
  'movie.report': { input: { key: number; layerId: number; report: LayerReport }; output: void };
  'movie.stamped': { input: { key: number; stampId: number }; output: void };
  /** A PNG of the picture at a time, no larger than `room`. */
  'movie.thumbnail': { input: { device: number; positionMs: number; room: Size }; output: Uint8Array };
  /** The cues of the subtitle track that the device has chosen. */
  'movie.subtitleCues': { input: { device: number }; output: SubtitleCue[] };
}

export interface MovieEvents {
  /** The first for a layer has all of it. With no changes, the layer is gone. */
  'movie.layer': { key: number; layerId: number; changes?: Partial<Layer> };
  'movie.stamp': { key: number; stampId: number; stamp: Stamp };
}
