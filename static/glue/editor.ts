// CodeMirror. The engine says what to colour and underline, so the editor knows no notation.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";

interface Problem {
  from: number;
  to: number;
  severity: "error" | "warning" | "note";
  message: string;
}

const fromPage = Annotation.define<boolean>();
const setHighlights = StateEffect.define<DecorationSet>();

const highlights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (current, transaction) =>
    transaction.effects.find((effect) => effect.is(setHighlights))?.value ?? current.map(transaction.changes),
  provide: (field) => EditorView.decorations.from(field),
});

function addsLines({ changes }: Transaction): boolean {
  let hasLines = false;
  changes.iterChanges((_from, _to, _start, _end, inserted) => (hasLines ||= inserted.lines > 1));
  return hasLines;
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: Element, label: string, hint: string, text: string, onChange: (text: string) => void) {
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        lineNumbers(),
        placeholder(hint),
        highlights,
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of((update) => {
          const isTyped = update.transactions.some((one) => one.docChanged && !one.annotation(fromPage));
          if (isTyped) onChange(update.state.doc.toString());
          const isBlockPasted = update.transactions.some((one) => one.isUserEvent("input.paste") && addsLines(one));
          // CodeMirror follows the cursor to the end of a long last line, which hides the left side of every rule.
          if (isBlockPasted) requestAnimationFrame(() => (update.view.scrollDOM.scrollLeft = 0));
        }),
      ],
    });
  }

  setText(text: string): void {
    const old = this.view.state.doc.toString();
    if (old === text) return;
    const shorter = Math.min(old.length, text.length);
    let [same, sameAtEnd] = [0, 0];
    while (same < shorter && text[same] === old[same]) same++;
    while (same + sameAtEnd < shorter && text.at(-1 - sameAtEnd) === old.at(-1 - sameAtEnd)) sameAtEnd++;
    this.view.dispatch({
      changes: { from: 0, to: old.length, insert: text },
      // After an Undo, typing goes on where the text changed.
      selection: { anchor: text.length - sameAtEnd },
      annotations: [fromPage.of(true), isolateHistory.of("full")],
    });
    this.showLineAt(same);
  }

  /** CodeMirror's own way would scroll the page too, away from the button that changed the text. */
  private showLineAt(offset: number): void {
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(offset);
    const isInSight = top >= scrollDOM.scrollTop && bottom <= scrollDOM.scrollTop + scrollDOM.clientHeight;
    scrollDOM.scrollTo(0, isInSight ? scrollDOM.scrollTop : top);
  }

  /** `lines` holds `from to classes` on each line. Drawing them forces a layout, so it waits for the browser's own. */
  setMarks(lines: string, problems: Problem[]): void {
    const { doc } = this.view.state;
    requestAnimationFrame(() => this.view.state.doc === doc && this.drawMarks(lines, problems));
  }

  private drawMarks(lines: string, problems: Problem[]): void {
    const { length } = this.view.state.doc;
    const marks = [...lines.matchAll(/^(\d+) (\d+) (.*)$/gm)]
      .filter(([, , to]) => Number(to) <= length)
      .map(([, from, to, classes]) => Decoration.mark({ class: classes }).range(Number(from), Number(to)));
    const diagnostics = problems.map(({ from, to, severity, message }) => ({
      from: Math.min(from, length),
      to: Math.min(to, length),
      severity: severity === "note" ? ("info" as const) : severity,
      message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), {
      effects: setHighlights.of(Decoration.set(marks, true)),
    });
  }

  select(from: number, to: number): void {
    const { length } = this.view.state.doc;
    this.view.dispatch({ selection: { anchor: Math.min(from, length), head: Math.min(to, length) }, scrollIntoView: true });
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }
}
