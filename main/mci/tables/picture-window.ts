// The words that every device with a window shares. Their flags are the same numbers on each of those device types.
import * as mci from '../constants/index.js';
import { coreTable } from './core.js';
import {
  type Constant,
  type Keyword,
  type Verb,
  constant,
  extend,
  flag,
  integer,
  rect,
  string,
  value,
} from './table.js';

/** `open` with a window's style and parent. */
export function openWithWindow(example: string, ...own: Keyword[]): Verb {
  return extend(coreTable.open, example, [
    constant('style', mci.MCI_ANIM_OPEN_WS, 'dwStyle', 'The kind of window.', [
      value('overlapped', mci.WS_OVERLAPPEDWINDOW, 'With a title bar. The default.'),
      value('popup', mci.WS_POPUPWINDOW, 'With no frame.'),
      value('child', mci.WS_CHILD, 'Inside its parent.'),
    ]),
    integer('parent', mci.MCI_ANIM_OPEN_PARENT, 'hWndParent', 'The handle of the window that holds a child.'),
    ...own,
  ]);
}

export const NOSTATIC = flag(
  'nostatic',
  mci.MCI_ANIM_OPEN_NOSTATIC,
  'Always so: a true-colour screen reserves no colours.',
);

export function putVerb(example: string, ...own: Keyword[]): Verb {
  return {
    message: mci.MCI_PUT,
    summary: 'Choose the part of the picture to show, or where it goes. Without "at", all of it.',
    example,
    keywords: [
      flag('source', mci.MCI_ANIM_PUT_SOURCE, 'The part of the picture to show.'),
      flag('destination', mci.MCI_ANIM_PUT_DESTINATION, 'Where in the window it goes, stretched to fit.'),
      rect('at', mci.MCI_ANIM_RECT, 'rc', 'x, y, width and height.'),
      flag('fit', mci.MCI_CANYON_PUT_FIT, 'With destination: as large as the window allows, in proportion.'),
      ...own,
    ],
  };
}

export function whereVerb(example: string, ...own: Keyword[]): Verb {
  return {
    message: mci.MCI_WHERE,
    summary: 'Return a rectangle as x, y, width and height.',
    example,
    returns: true,
    keywords: [
      flag('source', mci.MCI_ANIM_WHERE_SOURCE, 'The part of the picture that shows.'),
      flag('destination', mci.MCI_ANIM_WHERE_DESTINATION, 'Where in the window it goes.'),
      ...own,
    ],
  };
}

const STATES: Constant[] = [
  value('hide', mci.SW_HIDE, 'Hidden.'),
  value('show', mci.SW_SHOW, 'Visible, and focused.'),
  value('normal', mci.SW_SHOWNORMAL, 'Neither minimised nor maximised, and focused.'),
  value('restore', mci.SW_RESTORE, 'As it was before it was minimised or maximised, and focused.'),
  value('no action', mci.SW_SHOWNA, 'Visible as it is; the focus stays where it was.'),
  value('no activate', mci.SW_SHOWNOACTIVATE, 'At its latest size and place; the focus stays where it was.'),
  value('noactivate', mci.SW_SHOWNOACTIVATE),
  value('maximized', mci.SW_SHOWMAXIMIZED, 'Maximised.'),
  value('minimized', mci.SW_SHOWMINIMIZED, 'Minimised.'),
  value('minimize', mci.SW_MINIMIZE, 'Minimised; the focus passes to the next window.'),
  value('iconic', mci.SW_SHOWMINNOACTIVE, 'Minimised; the focus stays where it was.'),
];

/** Digital video's spellings of the same states, after the word `show`. */
const SHOW_STATES: Constant[] = [
  value('normal', mci.SW_SHOWNORMAL),
  value('minimized', mci.SW_SHOWMINIMIZED),
  value('maximized', mci.SW_SHOWMAXIMIZED),
  value('noactivate', mci.SW_SHOWNOACTIVATE),
  value('min noactive', mci.SW_SHOWMINNOACTIVE),
  value('na', mci.SW_SHOWNA),
];

export function windowVerb(example: string): Verb {
  const spelledOut = SHOW_STATES.map((state) => ({ ...state, word: `show ${state.word}` }));
  return {
    message: mci.MCI_WINDOW,
    summary: 'Change the window, or draw in another one.',
    example,
    keywords: [
      constant('handle', mci.MCI_ANIM_WINDOW_HWND, 'hWnd', "Draw in this Canyon window, not the device's own.", [
        value('default', mci.MCI_ANIM_WINDOW_DEFAULT, "Go back to the device's own window."),
      ]),
      constant('state', mci.MCI_ANIM_WINDOW_STATE, 'nCmdShow', 'How the window shows.', [...STATES, ...spelledOut]),
      constant('show', mci.MCI_ANIM_WINDOW_STATE, 'nCmdShow', 'The same as "state show".', SHOW_STATES, mci.SW_SHOW),
      string('text', mci.MCI_ANIM_WINDOW_TEXT, 'lpstrText', 'The caption.'),
      flag('stretch', mci.MCI_ANIM_WINDOW_ENABLE_STRETCH, 'Scale the picture to the destination. The default.'),
      flag('fixed', mci.MCI_ANIM_WINDOW_DISABLE_STRETCH, 'Keep the picture at its own size.'),
    ],
  };
}

export function infoWithWindowText(example: string, ...own: Keyword[]): Verb {
  return extend(coreTable.info, example, [flag('window text', mci.MCI_ANIM_INFO_TEXT, 'The caption.'), ...own]);
}
