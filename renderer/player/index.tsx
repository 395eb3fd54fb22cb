import { mount } from '../shared/mount.js';
import { PlayerWindow } from './player-window.js';

mount(<PlayerWindow />);
