import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { WindowView } from '../../main/viewer/session/view.js';
import { PictureSurface } from '../movie/picture-surface.js';
import { call, useRemote } from '../shared/bridge.js';
import { Banner, Button, Dialog } from '../shared/controls.js';
import { useViewerKeys } from './keys.js';
import { Panel } from './panel.js';
import { Popup } from './popup.js';
import { Reading } from './reading.js';
import { act } from './remote.js';
import { Toolbar } from './toolbar.js';

const ZOOM_STEPS = [0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];
const CHOICE_LABELS = { abort: 'Abort', continue: 'Continue', retry: 'Retry' };

export function Viewer(): JSX.Element | null {
  const view = useRemote('viewer.changed', () => call('viewer.view'));
  return view ? <TitleWindow view={view} /> : null;
}

/** The zoom, and the function that steps it in or out, or back to normal with 0. */
function useZoom(): [zoom: number, step: (by: -1 | 0 | 1) => void] {
  const [zoom, setZoom] = useState(() => ZOOM_STEPS.find((step) => step === Number(localStorage.viewerZoom)) ?? 1);
  const step = (by: number): void => {
    const next = by === 0 ? 1 : (ZOOM_STEPS[ZOOM_STEPS.indexOf(zoom) + by] ?? zoom);
    localStorage.viewerZoom = next;
    setZoom(next);
  };
  return [zoom, step];
}

function TitleWindow({ view }: { view: WindowView }): JSX.Element {
  const [zoom, stepZoom] = useZoom();
  useViewerKeys(view, stepZoom);
  useLayoutEffect(() => void (document.title = view.caption), [view.caption]);
  return (
    <div class="viewer">
      <Toolbar view={view} />
      <div class="viewer-middle">
        {view.panel && <Panel key={view.panel.kind} {...view.panel} page={view.page} />}
        <main>
          <Reading view={view} zoom={zoom} />
          {/* A routine can give hwndContext to a movie, which then draws over the topic. */}
          <PictureSurface role="window" class="over-topic" />
          <div class="notices">
            {view.notices.map(({ id, kind, text }) => (
              <Banner key={id} kind={kind} message={text} onDismiss={() => act({ type: 'dismiss', notice: id })} />
            ))}
          </div>
        </main>
      </div>
      {view.popupPage !== undefined && <Popup key={view.popupPage} id={view.popupPage} zoom={zoom} />}
      {view.question && <RoutineQuestion key={view.question.id} {...view.question} />}
    </div>
  );
}

function RoutineQuestion({ id, routine, message, choices }: NonNullable<WindowView['question']>): JSX.Element {
  const buttons = choices.map((choice, index) => (
    <Button
      key={choice}
      variant={index === 0 ? 'primary' : undefined}
      onClick={() => act({ type: 'answer', question: id, choice })}
    >
      {CHOICE_LABELS[choice]}
    </Button>
  ));
  // Esc takes the first choice. Where that is Retry alone, it stops the title instead, or there would be no way out.
  const cancel = (): void =>
    act(choices[0] === 'retry' ? { type: 'stop' } : { type: 'answer', question: id, choice: choices[0] });
  return (
    <Dialog title={`${routine} reported an error`} class="question" buttons={buttons} onCancel={cancel}>
      <p class="selectable">{message}</p>
    </Dialog>
  );
}
