// The commands that the manager answers itself.
import type { Command } from './command.js';
import * as mci from './constants/index.js';
import { deviceTypeOf } from './device-types.js';
import type { Effect } from './driver.js';
import { MciError } from './errors.js';
import type { OpenDevice, OpenDevices } from './open-device.js';
import type { Registry } from './registry.js';

/** @param device The device that the command names, which `installname` needs. */
export function sysinfo(
  command: Command,
  device: OpenDevice | undefined,
  registry: Registry,
  devices: OpenDevices,
): number | string {
  const question = command.oneOf(
    [mci.MCI_SYSINFO_QUANTITY, mci.MCI_SYSINFO_NAME, mci.MCI_SYSINFO_INSTALLNAME],
    'quantity, name and installname',
  );
  if (!question) throw new MciError('MISSING_PARAMETER', 'sysinfo needs quantity, name or installname.');
  if (question === mci.MCI_SYSINFO_INSTALLNAME) {
    if (device) return device.instance.entry.name;
    throw new MciError('INVALID_DEVICE_NAME', 'installname needs the name of an open device.');
  }

  const typeId = command.integer('wDeviceType');
  const type = deviceTypeOf(typeId);
  if (!type && typeId !== mci.MCI_ALL_DEVICE_ID) {
    throw new MciError('DEVICE_TYPE_REQUIRED', 'sysinfo needs "all" or a standard device type, such as waveaudio.');
  }
  const names = command.has(mci.MCI_SYSINFO_OPEN)
    ? devices
        .list(command.caller.scope)
        .flatMap(({ alias, instance }) => (!type || instance.type === type ? alias : []))
    : registry.entries(type).map(({ name }) => name);
  if (question === mci.MCI_SYSINFO_QUANTITY) return names.length;

  const number = command.integer('dwNumber');
  if (number >= 1 && number <= names.length) return names[number - 1];
  throw new MciError('OUTOFRANGE', `There is no device number ${number}; there are ${names.length}.`);
}

export function setBreakKey(command: Command, device: OpenDevice): Effect {
  const choice = command.oneOf([mci.MCI_BREAK_KEY, mci.MCI_BREAK_OFF], 'on and off');
  if (!choice) throw new MciError('MISSING_PARAMETER', 'break needs "on" with a key code, or "off".');
  const virtualKey = command.optionalInteger(mci.MCI_BREAK_KEY, 'nVirtKey');
  const windowHandle = command.optionalInteger(mci.MCI_BREAK_HWND, 'hwndBreak');
  return () => {
    device.breakKey = virtualKey === undefined ? undefined : { virtualKey, windowHandle };
  };
}

export function rename(command: Command, device: OpenDevice, devices: OpenDevices): Effect {
  if (device.isAutoOpened) throw new MciError('ILLEGAL_FOR_AUTO_OPEN');
  if (!command.has(mci.MCI_TO)) throw new MciError('MISSING_PARAMETER', 'rename needs "to" and the new alias.');
  const alias = command.text('lpstrAlias');
  devices.assertAliasFree(alias, command.caller.scope);
  return () => devices.rename(device, alias);
}
