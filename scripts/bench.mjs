import { importTypeScript } from './import-typescript.mjs';

await importTypeScript('native-test/bench/index.ts');
