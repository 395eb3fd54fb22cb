import { TaskQueue, type MaybePromise } from '../common/promises.js';
import { Action } from './action.js';
import { MciError } from './errors.js';

/** One unbroken stretch of movement, in the medium's own unit. It runs backwards when `to` is below `from`. */
export interface Leg {
  from: number;
  to: number;
  /** On reaching `to`, go on from here, for ever. */
  repeatFrom?: number;
  /** 1 is normal. */
  speed: number;
  /** It picks up sound that was cut off, so it should fade in. */
  isContinuation: boolean;
}

/** A leg under way. */
export interface Motion {
  /** Resolves once it is really moving, if that can take a while. The command that began it answers only then. */
  readonly underWay?: Promise<void>;
  /** What has been heard or seen so far. */
  position(): number;
  /** Ends it early, and gives the position where it really stopped. */
  stop(): MaybePromise<number>;
}

/** Starts a leg. `onEnd` is called once, when all of it has been heard or a fault has ended it, unless it is stopped. */
export type BeginLeg = (leg: Leg, onEnd: (error?: MciError) => void) => MaybePromise<Motion>;

/** What a `play` or `record` asks for. Pauses and changes of speed cut it into legs. */
export interface Plan {
  mode: 'playing' | 'recording';
  /** The current position when left out. */
  from?: number;
  /** Infinity for a recording with no end. */
  to: number;
  repeatFrom?: number;
  isReversed?: boolean;
  /** For this plan alone; the transport's own speed when left out. */
  speed?: number;
  begin: BeginLeg;
}

/**
 * The modes of a device, and the rules for when its action ends: written once for every driver.
 * It only moves; the driver checks positions and modes before it calls.
 */
export class Transport {
  #position: number;
  #speed = 1;
  #plan: Plan | undefined;
  #action: Action | undefined;
  #motion: Motion | undefined;
  /** Identifies the leg whose end still counts. */
  #leg: Leg | undefined;
  #isPaused = false;
  #wasCutOff = false;
  // Shared devices and followers call from outside any one device's command queue.
  readonly #queue = new TaskQueue();

  constructor(position = 0) {
    this.#position = position;
  }

  get mode(): 'stopped' | 'paused' | Plan['mode'] {
    return this.#isPaused ? 'paused' : (this.#plan?.mode ?? 'stopped');
  }

  get position(): number {
    return this.#motion?.position() ?? this.#position;
  }

  get speed(): number {
    return this.#plan?.speed ?? this.#speed;
  }

  /** The plan under way or paused. */
  get plan(): Plan | undefined {
    return this.#plan;
  }

  /** The leg under way. */
  get leg(): Leg | undefined {
    return this.#leg;
  }

  get action(): Action | undefined {
    return this.#action;
  }

  /** A plan with the same end as the one under way carries on its action; any other aborts it. */
  async start(plan: Plan): Promise<Action> {
    return this.#queue.run(async () => {
      const old = this.#plan;
      const carried = old && hasSameEnd(old, plan) ? this.#action : undefined;
      if (carried && this.#motion && old?.speed === plan.speed) return carried;

      const isContinuation = old !== undefined || (this.#wasCutOff && plan.from === undefined);
      await (carried ? this.#halt() : this.#stop());
      const action = carried ?? new Action();
      this.#position = plan.from ?? this.#position;
      this.#plan = plan;
      this.#action = action;
      await this.#beginLeg(isContinuation);
      return action;
    });
  }

  async pause(): Promise<void> {
    await this.#queue.run(async () => {
      await this.#halt();
      if (!this.#action || !this.#plan) return;
      this.#isPaused = true;
      this.#action.willEnd = false;
    });
  }

  async resume(): Promise<void> {
    await this.#queue.run(() => (this.#isPaused ? this.#beginLeg(true) : undefined));
  }

  async stop(): Promise<void> {
    await this.#queue.run(() => this.#stop());
  }

  /**
   * Stops and moves.
   * @param arrive Work that the move needs, such as drawing the frame. It becomes the action, which is returned.
   */
  async moveTo(position: number, arrive?: () => Promise<unknown>): Promise<Action | undefined> {
    return this.#queue.run(async () => {
      const isSameTarget = !this.#plan && this.#position === position;
      if (isSameTarget && this.#action && !this.#action.outcome) return this.#action;
      await this.#stop();
      this.#position = position;
      this.#action = arrive && Action.of(arrive());
      return this.#action;
    });
  }

  /** Takes effect at once, and leaves the action as it is. */
  setSpeed(speed: number): Promise<void> {
    return this.restartAround(() => {
      this.#speed = speed;
      if (this.#plan) this.#plan = { ...this.#plan, speed: undefined };
    });
  }

  /** Makes a change that a leg cannot follow, such as another sound track: halts, changes, and goes on. */
  async restartAround(change: () => MaybePromise<void>): Promise<void> {
    await this.#queue.run(async () => {
      const wasMoving = this.#motion !== undefined;
      await this.#halt();
      try {
        await change();
      } finally {
        if (wasMoving) await this.#beginLeg(true);
      }
    });
  }

  async #beginLeg(isContinuation: boolean): Promise<void> {
    if (!this.#plan || !this.#action) return;
    const { to, repeatFrom, isReversed, begin } = this.#plan;
    const repeats = repeatFrom !== undefined && repeatFrom !== to;
    // Sound already on its way to the speakers can carry the position a little past a near end.
    const isAtEnd = isReversed ? this.#position <= to : this.#position >= to;
    this.#isPaused = false;
    this.#wasCutOff = false;
    if (isAtEnd && !repeats) return this.#finish(to);

    const from = isAtEnd && repeats ? repeatFrom : this.#position;
    const leg: Leg = { from, to, repeatFrom: repeats ? repeatFrom : undefined, speed: this.speed, isContinuation };
    this.#leg = leg;
    this.#action.willEnd = !repeats && Number.isFinite(to);
    try {
      const motion = await begin(leg, (error) => {
        if (this.#leg === leg) this.#finish(error ? this.position : to, error);
      });
      if (this.#leg === leg) this.#motion = motion;
      await motion.underWay;
    } catch (error) {
      this.#finish(from, MciError.from(error));
      throw error;
    }
  }

  /** Ends the leg, and keeps the plan. */
  async #halt(): Promise<void> {
    if (!this.#motion) return;
    this.#leg = undefined;
    try {
      this.#position = await this.#motion.stop();
      this.#motion = undefined;
      this.#wasCutOff = true;
    } catch (error) {
      this.#finish(this.position, MciError.from(error));
      throw error;
    }
  }

  async #stop(): Promise<void> {
    await this.#halt();
    this.#clear()?.abort();
  }

  #finish(position: number, error?: MciError): void {
    this.#position = position;
    this.#clear()?.finish(error);
  }

  /** Listeners of the action must find the transport already stopped, so it is returned to be ended last. */
  #clear(): Action | undefined {
    const action = this.#action;
    this.#plan = this.#action = this.#motion = this.#leg = undefined;
    this.#isPaused = false;
    return action;
  }
}

function hasSameEnd(old: Plan, plan: Plan): boolean {
  return (
    plan.from === undefined &&
    plan.mode === old.mode &&
    plan.to === old.to &&
    plan.repeatFrom === old.repeatFrom &&
    Boolean(plan.isReversed) === Boolean(old.isReversed)
  );
}
