import path from 'node:path';
import { onTestFinished } from 'vitest';
import { tempFolder } from '../../testing/engine.js';
import { openLibrary, type Library } from '../library.js';

export interface TestLibrary {
  library: Library;
  file: string;
  /** What the user was told. */
  warnings: string[];
}

/** A library that closes when the test ends. Left out, its file is a new one. */
export function testLibrary(file = path.join(tempFolder(), 'library.db')): TestLibrary {
  const warnings: string[] = [];
  const library = openLibrary((message) => warnings.push(message), file);
  onTestFinished(() => library.close());
  return { library, file, warnings };
}
