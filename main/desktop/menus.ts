import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';

export type MenuName = 'file' | 'playback' | 'view' | 'tools' | 'help';

const SEPARATOR: Item = { type: 'separator' };

/** The application menu, put together from what each feature adds. */
export class Menus {
  readonly #groups: { menu: MenuName; items: () => Item[] }[] = [];
  #isBuildDue = false;

  /** Adds a group of items. Give a function for items that change, and call `refresh` when they have. */
  add(menu: MenuName, items: Item[] | (() => Item[])): void {
    this.#groups.push({ menu, items: Array.isArray(items) ? () => items : items });
    this.refresh();
  }

  refresh(): void {
    if (this.#isBuildDue) return;
    this.#isBuildDue = true;
    void app.whenReady().then(() => {
      this.#isBuildDue = false;
      this.#build();
    });
  }

  /** Does what the item with this id does. */
  choose(id: string): void {
    const item = Menu.getApplicationMenu()?.getMenuItemById(id);
    if (!item) throw new Error(`No menu has an item "${id}".`);
    item.click();
  }

  #itemsOf(name: MenuName, ...last: Item[]): Item[] {
    const groups = [...this.#groups.filter(({ menu }) => menu === name).map(({ items }) => items()), last];
    return groups.flatMap((items) => (items.length ? [SEPARATOR, ...items] : [])).slice(1);
  }

  #build(): void {
    const isMac = process.platform === 'darwin';
    const template: Item[] = [
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      {
        label: '&File',
        submenu: this.#itemsOf('file', { role: 'close' }, ...(isMac ? [] : [{ role: 'quit' } as const])),
      },
      // Only macOS needs a menu for the clipboard keys to work.
      ...(isMac ? [{ role: 'editMenu' } as const] : []),
      { label: '&Playback', submenu: this.#itemsOf('playback') },
      { label: '&View', submenu: this.#itemsOf('view') },
      { label: '&Tools', submenu: this.#itemsOf('tools') },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
      { label: '&Help', submenu: this.#itemsOf('help') },
    ];
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  }
}
