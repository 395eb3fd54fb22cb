export * from './canyon.js';
export * from './desk.js';
export * from './display.js';
export * from './pages.js';
export * from './processes.js';
export * from './sound-server.js';
export * from './sound.js';
export * from './spectrum.js';
