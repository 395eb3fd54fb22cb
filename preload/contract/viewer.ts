import type { DeviceSnapshot } from '../../main/mci/open-device.js';
import type {
  ListView,
  PageView,
  PaneAction,
  PanelKind,
  ViewerAction,
  WindowView,
} from '../../main/viewer/session/view.js';

/** A media pane, by its page and its index among that page's objects. */
export interface PaneAddress {
  page: number;
  object: number;
}

/** Each call is about the title window that makes it. A page that has been left answers undefined. */
export interface ViewerCalls {
  'viewer.view': { input: void; output: WindowView };
  'viewer.page': { input: number; output: PageView | undefined };
  'viewer.list': { input: { kind: PanelKind; query: string }; output: ListView | undefined };
  'viewer.act': { input: ViewerAction; output: void };
  /** Opens the pane's device, if need be. A movie draws in the surface with that handle. */
  'viewer.pane': { input: PaneAddress & { surface: number }; output: DeviceSnapshot | undefined };
  'viewer.controlPane': { input: PaneAddress & { action: PaneAction }; output: void };
}

export interface ViewerEvents {
  'viewer.changed': WindowView;
  /** The id of a device that has changed. */
  'viewer.deviceChanged': number;
}
