import { useRef, useState } from 'preact/hooks';
import type { DeviceSnapshot } from '../../../main/mci/open-device.js';
import { changeLoop, type Loop, type Mark, nextLoop, playLoop } from './commands.js';
import type { Operate } from './use-operate.js';

interface LoopControl {
  loop: Loop | undefined;
  markLoop(): void;
  /** To be told of each frame that is drawn. */
  onShown(shown: Mark): void;
}

/**
 * The A-B loop. The engine runs it, as a `play … repeat`. A seek or a step ends that play but keeps the marks,
 * so a plain play that comes to B is turned back into the loop.
 */
export function useLoop({ mode, playback }: DeviceSnapshot, operate: Operate): LoopControl {
  const [loop, setLoop] = useState<Loop>();
  const latest = useRef<{ loop?: Loop; shown: Mark }>({ shown: { frame: 0, timeMs: 0 } }).current;
  return {
    loop,
    markLoop() {
      const next = (latest.loop = nextLoop(latest.loop, latest.shown));
      setLoop(next);
      operate((state) => changeLoop(state, next));
    },
    onShown(shown) {
      latest.shown = shown;
      const { a, b } = latest.loop ?? {};
      if (!a || !b || shown.frame < b.frame || mode !== 'playing' || playback?.isReversed) return;
      operate((state) => {
        const hasLeft = state.mode === 'playing' && !state.playback.isRepeating && !state.playback.isReversed;
        return { commands: hasLeft && latest.loop?.b ? [playLoop(state, a, b)] : [] };
      });
    },
  };
}
