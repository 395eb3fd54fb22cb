import dbus from 'dbus-next';
import { isDeepStrictEqual } from 'node:util';
import { monotonicMs } from '../../common/clock.js';
import { messageOf } from '../../mci/errors.js';
import { CoverFile } from './cover-file.js';
import { microseconds, playerMembers, rootMembers, type Members, type MprisHost } from './interfaces.js';

const BUS_NAME = 'org.mpris.MediaPlayer2.canyon';
const OBJECT_PATH = '/org/mpris/MediaPlayer2';
/** A position further than this from where play would have taken it has been moved. */
const JUMP_MS = 400;

const { Interface, ACCESS_READ, ACCESS_READWRITE } = dbus.interface;
type Exported = dbus.interface.Interface & { Seeked(position: bigint): bigint };

function mapValues<From, To>(record: Record<string, From>, convert: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}

/** dbus-next finds members on a class's prototype. */
function toInterface({ name, properties, methods }: Members, host: MprisHost, hasSeeked = false): Exported {
  class Described extends Interface {
    Seeked(position: bigint): bigint {
      return position;
    }
  }
  const accessors = mapValues(properties, ({ get, set }) => ({
    get,
    set: (value: never) => void host.notices.attempt(() => set?.(value)),
  }));
  const calls = mapValues(methods, ({ run }) => async (...values: never[]) => {
    try {
      await run(...values);
    } catch (error) {
      throw new dbus.DBusError('org.freedesktop.DBus.Error.Failed', messageOf(error));
    }
  });
  Object.assign(Object.defineProperties(Described.prototype, accessors), calls);
  Described.configureMembers({
    properties: mapValues(properties, ({ type, set }) => ({
      signature: type,
      access: set ? ACCESS_READWRITE : ACCESS_READ,
    })),
    methods: mapValues(methods, ({ takes }) => ({ inSignature: takes })),
    signals: hasSeeked ? { Seeked: { signature: 'x' } } : {},
  });
  return new Described(name);
}

/** Tells the bus what has changed since the last call. Clients work out the position, unless it has jumped. */
function announcer(exported: Exported, { properties }: Members, { player, nowPlaying }: MprisHost): () => void {
  let told: Record<string, unknown> = {};
  let course: { serial?: number; positionMs: number; atMs: number; rate: number } | undefined;
  return () => {
    const values = mapValues(properties, ({ get }) => get());
    const changes = Object.entries(values).filter(
      ([name, value]) => name !== 'Position' && !isDeepStrictEqual(value, told[name]),
    );
    told = values;
    if (changes.length > 0) Interface.emitPropertiesChanged(exported, Object.fromEntries(changes), []);

    const { mode, playback } = player.device ?? {};
    const { positionMs = 0, speed = 1, isReversed = false } = playback ?? {};
    const [atMs, serial] = [monotonicMs(), nowPlaying.track?.serial];
    const expectedMs = course && course.serial === serial ? course.positionMs + (atMs - course.atMs) * course.rate : 0;
    if (Math.abs(positionMs - expectedMs) > JUMP_MS) exported.Seeked(microseconds(positionMs));
    course = { serial, positionMs, atMs, rate: mode === 'playing' ? speed * (isReversed ? -1 : 1) : 0 };
  };
}

/** Offers the player on the session bus. Returns the function that withdraws it. */
export function serveMpris(busAddress: string, host: MprisHost): () => void {
  const bus = dbus.sessionBus({ busAddress });
  const covers = new CoverFile();
  const members = playerMembers(host, covers);
  const exported = toInterface(members, host, true);
  const announce = announcer(exported, members, host);
  const subscriptions = [host.player.onChange(announce), host.nowPlaying.onChange(announce)];
  const withdraw = (): void => {
    for (const unsubscribe of subscriptions) unsubscribe();
    bus.disconnect();
    covers.remove();
  };
  // The player is whole without a bus, so losing it is no news to the user.
  bus.on('error', withdraw);
  bus.export(OBJECT_PATH, toInterface(rootMembers(host), host));
  bus.export(OBJECT_PATH, exported);

  const claimName = async (): Promise<void> => {
    const reply = await bus.requestName(BUS_NAME, dbus.NameFlag.DO_NOT_QUEUE);
    // A Canyon with another home may have the plain name.
    if (reply !== dbus.RequestNameReply.PRIMARY_OWNER) await bus.requestName(`${BUS_NAME}.instance${process.pid}`, 0);
    announce();
  };
  claimName().catch(withdraw);
  return withdraw;
}
