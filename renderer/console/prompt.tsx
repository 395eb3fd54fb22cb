import { EditorState, Prec } from '@codemirror/state';
import { EditorView, keymap, placeholder } from '@codemirror/view';
import { ChevronRight } from 'lucide-preact';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { call } from '../shared/bridge.js';
import { commandEditing } from './editing.js';

export function setText(view: EditorView, text: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text }, selection: { anchor: text.length } });
}

/** Earlier lines, oldest first, and the place in them that Up and Down have reached. */
class History {
  #lines: string[] = [];
  #stepsBack = 0;
  /** What was being typed before the first step back. */
  #unsent = '';

  async reload(): Promise<void> {
    this.#stepsBack = 0;
    this.#lines = await call('console.history');
  }

  step(view: EditorView, count: 1 | -1): boolean {
    // Pasted lines need the arrow keys themselves.
    if (view.state.doc.lines > 1) return false;
    if (this.#stepsBack === 0) this.#unsent = view.state.doc.toString();
    this.#stepsBack = Math.max(0, Math.min(this.#lines.length, this.#stepsBack + count));
    setText(view, this.#lines[this.#lines.length - this.#stepsBack] ?? this.#unsent);
    return true;
  }
}

function createPrompt(parent: HTMLElement): EditorView {
  const history = new History();
  void history.reload();
  const submit = (view: EditorView): boolean => {
    void call('console.submit', { line: view.state.doc.toString() });
    void history.reload();
    setText(view, '');
    return true;
  };
  const keys = keymap.of([
    { key: 'Enter', run: submit },
    { key: 'ArrowUp', run: (view) => history.step(view, 1) },
    { key: 'ArrowDown', run: (view) => history.step(view, -1) },
  ]);
  const extensions = [
    commandEditing({ label: 'Command', isScript: false }),
    Prec.high(keys),
    placeholder('Type a command, or help'),
    EditorView.lineWrapping,
  ];
  return new EditorView({ parent, state: EditorState.create({ extensions }) });
}

interface PromptProps {
  /** Gets the editor, for others to focus or fill. */
  view: RefObject<EditorView>;
  isWaiting: boolean;
}

export function Prompt({ view, isWaiting }: PromptProps): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const editor = (view.current = createPrompt(host.current!));
    editor.focus();
    return () => editor.destroy();
  }, []);
  return (
    <div class="prompt">
      <ChevronRight size={16} aria-hidden />
      <div class="prompt-editor" ref={host} />
      {isWaiting && (
        <button type="button" class="end-wait" onClick={() => void call('console.break', {})}>
          End the wait <kbd>Esc</kbd>
        </button>
      )}
    </div>
  );
}
