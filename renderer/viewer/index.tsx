import { mount } from '../shared/mount.js';
import { Viewer } from './viewer.js';
import './viewer.css';
import './topic/topic.css';

mount(<Viewer />);
