// The package's public interface.
export { Engine, createEngine, type DriverDescription, type EngineOptions } from './engine.js';
export type { Client, ClientOptions, CommandEvent } from './mci/client.js';
export type { Access, Command, MciNotification, MciSignal, NotifyStatus } from './mci/command.js';
export * from './mci/constants/index.js';
export type { DeviceType, Mode } from './mci/device-types.js';
export type { DeviceFault } from './mci/dispatcher.js';
export { MCIERR, MciError, getErrorString, type ErrorName } from './mci/errors.js';
export type { DeviceSnapshot, YieldProc } from './mci/open-device.js';
export type * from './mci/parameters.js';
export type { MciTables } from './mci/registry.js';
export { isFailure, type MciFailure, type MciResult, type MciSuccess } from './mci/reply.js';
export * from './mci/time-formats.js';
export { quote } from './mci/tokens.js';
export type { PreferenceValues } from './drivers/services.js';
export { VirtualOutput, type VirtualOutputOptions } from './output/virtual-output.js';
