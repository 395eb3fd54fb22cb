// A process that lists the sound devices and leaves. PortAudio looks for them only once, and takes its time.
import { listSoundDevices } from './portaudio.js';

process.send?.(listSoundDevices(), () => process.disconnect());
