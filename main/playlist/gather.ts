import type { Dirent } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { extensionOf, resolvePath } from '../common/file-names.js';
import { fileError, MciError } from '../mci/errors.js';
import type { Registry } from '../mci/registry.js';
import { isAddress } from './locations.js';
import { PLAYLIST_EXTENSIONS, readPlaylist, startsLikePlaylist, startsLikeText } from './playlist-file.js';
import { assertRoomFor, type Item } from './playlist.js';
import { deviceForContent } from './recognition.js';

export const MAX_PLAYLIST_NESTING = 8;

const hasPlaylistName = (location: string): boolean => PLAYLIST_EXTENSIONS.includes(extensionOf(location));
const stemOf = (name: string): string => path.parse(name).name.toLowerCase();

/**
 * Turns files, folders and playlist files into playlist items.
 * @param onProblem Takes the reason for each folder or playlist that gave nothing; the rest still count.
 */
export async function gather(
  locations: readonly string[],
  registry: Registry,
  onProblem: (message: string) => void,
): Promise<Item[]> {
  const gathering = new Gathering(registry, onProblem);
  for (const location of locations) await gathering.addChosen(location);
  return gathering.items;
}

class Gathering {
  readonly items: Item[] = [];
  /** Links and playlists can lead back to themselves. */
  readonly #visited = new Set<string>();
  #collator: Intl.Collator | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly onProblem: (message: string) => void,
  ) {}

  async addChosen(location: string): Promise<void> {
    const stats = isAddress(location) ? undefined : await fs.stat(location).catch(() => undefined);
    const countBefore = this.items.length;
    this.#visited.clear();
    try {
      if (stats?.isDirectory()) await this.#addFolder(location);
      else if (stats?.isFile() && (await this.#isPlaylist(location))) await this.#addPlaylist(location, 1);
      else this.#add({ location });
      if (this.items.length === countBefore) this.onProblem(`There is nothing to play in "${location}".`);
    } catch (error) {
      this.items.length = countBefore;
      this.onProblem(fileError(location, error).message);
    }
  }

  #add(item: Item): void {
    assertRoomFor(this.items.length + 1);
    this.items.push(item);
  }

  async #isPlaylist(file: string): Promise<boolean> {
    if (this.registry.nameForFile(file)) return false;
    if (!hasPlaylistName(file)) return startsLikePlaylist(file);
    return startsLikeText(file) || !(await isMedia(file));
  }

  async #addPlaylist(file: string, depth: number): Promise<void> {
    if (depth > MAX_PLAYLIST_NESTING) {
      throw new MciError('INVALID_FILE', `"${file}" lies more than ${MAX_PLAYLIST_NESTING} playlists deep.`);
    }
    this.#visited.add(file);
    for (const item of readPlaylist(file)) {
      // The disk is not asked about what is named as media, so a long list is read quickly.
      if (isAddress(item.location) || this.registry.nameForFile(item.location)) this.#add(item);
      else await this.#addInner(item, depth + 1);
    }
  }

  /** An entry of a playlist that may be another playlist, or a folder. */
  async #addInner(item: Item, depth: number): Promise<void> {
    const location = hasPlaylistName(item.location) ? resolvePath('.', item.location) : item.location;
    try {
      if ((await fs.stat(location).catch(() => undefined))?.isDirectory()) await this.#addFolder(location);
      else if (!hasPlaylistName(location)) this.#add(item);
      else if (!this.#visited.has(location)) await this.#addPlaylist(location, depth);
    } catch (error) {
      this.#add({ location, problem: fileError(location, error).message });
    }
  }

  async #addFolder(folder: string): Promise<void> {
    const real = await fs.realpath(folder);
    if (this.#visited.has(real)) return;
    this.#visited.add(real);
    const entries = (await fs.readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
    const { compare } = (this.#collator ??= new Intl.Collator(undefined, { numeric: true }));
    entries.sort((a, b) => compare(a.name, b.name));

    const listed = entries.filter(({ name }) => extensionOf(name) !== 'cue' && this.registry.nameForFile(name));
    const mediaStems = new Set(listed.map(({ name }) => stemOf(name)));
    const subfolders: string[] = [];
    for (const entry of entries) {
      const location = path.join(folder, entry.name);
      if (await isFolder(entry, location)) subfolders.push(location);
      else if (await this.#belongsInList(location, mediaStems)) this.#add({ location });
    }
    for (const subfolder of subfolders) {
      await this.#addFolder(subfolder).catch((error: unknown) => {
        if (error instanceof MciError) throw error;
        this.onProblem(fileError(subfolder, error).message);
      });
    }
  }

  /** A folder also holds covers, logs and sheets that only describe a file beside them. */
  async #belongsInList(file: string, mediaStems: Set<string>): Promise<boolean> {
    const extension = extensionOf(file);
    if (extension === 'cue') return !mediaStems.has(stemOf(file));
    // "01. Intro" has a dot, but no extension.
    if (/^[a-z\d]{1,8}$/.test(extension)) return this.registry.nameForFile(file) !== undefined;
    return isMedia(file);
  }
}

function isMedia(file: string): Promise<boolean> {
  return deviceForContent(file).then(
    () => true,
    () => false,
  );
}

async function isFolder(entry: Dirent, location: string): Promise<boolean> {
  const target = entry.isSymbolicLink() ? await fs.stat(location).catch(() => undefined) : entry;
  return target?.isDirectory() ?? false;
}
