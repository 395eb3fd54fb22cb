import { installAddons } from './addons.mjs';
import { say } from './project.mjs';

// Not fatal: rendering to a file works without them, and the next start tries again.
await installAddons().catch((error) => {
  say(`a native module could not be compiled; it needs a C++ compiler, make and Python 3. ${error.message}`);
});
