import { type Box, boxBetween, EMPTY_BOX, union } from '../box.js';
import type { BitmapMember, Cast, FilmLoopMember, ShapeMember, TextMember } from '../read/cast.js';
import type { Sprite } from '../read/score.js';

/** Something to draw, and where. */
export interface Placement {
  sprite: Sprite;
  member: BitmapMember | ShapeMember | TextMember;
  box: Box;
}

const shape = (outline: ShapeMember['outline'], isFilled: boolean): ShapeMember => ({
  kind: 'shape',
  outline,
  isFilled,
});

/** Sprite types that are shapes in themselves. Their cast number is a fill pattern. */
const CASTLESS_SHAPES: Partial<Record<number, ShapeMember>> = {
  2: shape('rectangle', true),
  3: shape('rounded', true),
  4: shape('oval', true),
  5: shape('falling line', false),
  6: shape('rising line', false),
  12: shape('rectangle', false),
  13: shape('rounded', false),
  14: shape('oval', false),
};

/** A sprite's own size is stale unless it is stretched. */
function anchoredBox(sprite: Sprite, image: Pick<BitmapMember, 'width' | 'height' | 'anchorX' | 'anchorY'>): Box {
  const { width, height } = sprite.isStretched ? sprite : image;
  return {
    x: sprite.x - Math.floor((image.anchorX * width) / (image.width || 1)),
    y: sprite.y - Math.floor((image.anchorY * height) / (image.height || 1)),
    width,
    height,
  };
}

/** Moves and scales `box` as `from` must be to become `to`. */
function carried(box: Box, from: Box, to: Box): Box {
  const x = (value: number): number => to.x + Math.round(((value - from.x) * to.width) / (from.width || 1));
  const y = (value: number): number => to.y + Math.round(((value - from.y) * to.height) / (from.height || 1));
  return boxBetween(x(box.x), y(box.y), x(box.x + box.width), y(box.y + box.height));
}

/** Works out where sprites stand, and opens film loops into the sprites inside them. */
export class Placer {
  readonly #loopBounds = new Map<FilmLoopMember, Box>();

  constructor(private readonly cast: Cast) {}

  /** @param age How many frames the sprite has been on the stage, which picks the frame of a film loop. */
  place(sprite: Sprite, age: number): Placement[] {
    const member = CASTLESS_SHAPES[sprite.type] ?? this.cast.get(sprite.castNumber);
    const box = this.#boxOf(sprite);
    if (!member || member.kind === 'palette' || member.kind === 'sound') return [];
    if (member.kind !== 'film loop') return [{ sprite, member, box }];
    const bounds = this.#boundsOf(member);
    return (member.frames[age % member.frames.length]?.sprites ?? [])
      .flatMap((inner) => this.place(inner, age))
      .map((inner) => ({ ...inner, box: carried(inner.box, bounds, box) }));
  }

  #boxOf(sprite: Sprite): Box {
    const member = CASTLESS_SHAPES[sprite.type] ?? this.cast.get(sprite.castNumber);
    const sized = ({ width, height }: { width: number; height: number }): Box => ({
      x: sprite.x,
      y: sprite.y,
      width,
      height,
    });
    switch (member?.kind) {
      case 'bitmap':
        return anchoredBox(sprite, member);
      case 'shape':
        return sized(sprite);
      case 'text':
        return sized(sprite.isStretched ? sprite : member);
      case 'film loop': {
        const { width, height } = this.#boundsOf(member);
        return anchoredBox(sprite, { width, height, anchorX: width >> 1, anchorY: height >> 1 });
      }
      default:
        return EMPTY_BOX;
    }
  }

  /** All that a film loop ever covers. Its centre is its registration point. */
  #boundsOf(loop: FilmLoopMember): Box {
    const bounds =
      this.#loopBounds.get(loop) ??
      loop.frames.reduce(
        (all, { sprites }) => sprites.map((sprite) => this.#boxOf(sprite)).reduce(union, all),
        EMPTY_BOX,
      );
    this.#loopBounds.set(loop, bounds);
    return bounds;
  }
}
