// What the prompt and the script editor share: colours and completion.
import {
  acceptCompletion,
  autocompletion,
  currentCompletions,
  selectedCompletion,
  setSelectedCompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { RangeSetBuilder, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, tooltips, type DecorationSet } from '@codemirror/view';
import { call } from '../shared/bridge.js';
import { highlight } from './highlight.js';

function paintVisibleLines({ state: { doc }, viewport }: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const { from, text } = doc.line(number);
    for (const { start, end, role } of highlight(text)) {
      marks.add(from + start, from + end, Decoration.mark({ class: `word-${role}` }));
    }
  }
  return marks.finish();
}

async function completions(
  { state, pos, explicit }: CompletionContext,
  isScript: boolean,
): Promise<CompletionResult | null> {
  const line = state.doc.lineAt(pos);
  const typed = line.text.slice(0, pos - line.from);
  if (typed.trim() === '' && !explicit) return null;
  const { from, options } = await call('console.complete', { typed, lineNumber: isScript ? line.number : undefined });
  // A word that is whole needs no list, which would only cover the text.
  if (options.length === 1 && options[0].label === typed.slice(from)) return null;
  return { from: line.from + from, options, filter: false };
}

/** Nothing is chosen until the user says so, so that Enter means Enter. With no list, Tab moves the focus as ever. */
function acceptChoice(view: EditorView): boolean {
  if (currentCompletions(view.state).length === 0) return false;
  if (!selectedCompletion(view.state)) view.dispatch({ effects: setSelectedCompletion(0) });
  return acceptCompletion(view);
}

export function commandEditing({ label, isScript }: { label: string; isScript: boolean }): Extension {
  return [
    history(),
    autocompletion({
      override: [(context) => completions(context, isScript)],
      selectOnOpen: false,
      aboveCursor: !isScript,
      icons: false,
      // The list turns pages. One that scrolled would have to take the focus from the text.
      maxRenderedOptions: 8,
      interactionDelay: 0,
      activateOnCompletion: ({ label }) => /[/(]$/.test(label),
    }),
    keymap.of([{ key: 'Tab', run: acceptChoice }, ...defaultKeymap, ...historyKeymap]),
    tooltips({ position: 'fixed' }),
    EditorView.decorations.of(paintVisibleLines),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ];
}
