import { mount } from '../shared/mount.js';
import { SettingsWindow } from './settings-window.js';

mount(<SettingsWindow />);
