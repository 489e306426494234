// The formula field's editor. It is loaded only when a field is drawn.

import { acceptCompletion, autocompletion, completionStatus, startCompletion } from "@codemirror/autocomplete";
import { history, historyKeymap, insertNewline, standardKeymap } from "@codemirror/commands";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, placeholder, showTooltip, type TooltipView } from "@codemirror/view";
import { type Span, tokensOf } from "../../expression/formula/tokens.ts";
import { callAt, type OpenCall, suggestionsAt, type Vocabulary } from "./assistance.ts";
import { allowEditorStyles } from "./editor-styles.ts";

allowEditorStyles();

export interface EditorSettings {
  readonly formula: string;
  readonly vocabulary: Vocabulary;
  readonly mistake?: Span;
  readonly example: string;
  /** Those of the element that takes the keys. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly onChange: (formula: string) => void;
}

export interface FormulaEditor {
  readonly update: (settings: EditorSettings) => void;
  readonly focus: () => void;
  readonly destroy: () => void;
}

const colours = EditorView.decorations.compute(["doc"], ({ doc }) =>
  Decoration.set(
    tokensOf(doc.toString())
      .filter(({ kind }) => ["column", "text", "number", "word"].includes(kind))
      .map(({ kind, from, to }) => Decoration.mark({ class: `token-${kind}` }).range(from, to)),
  ),
);

/** Something missing at the end has no width, so the last character stands for it. */
function underline({ formula, mistake }: EditorSettings): Extension {
  const to = Math.min(mistake?.to ?? 0, formula.length);
  const from = Math.min(mistake?.from ?? 0, to === mistake?.from ? formula.trimEnd().length - 1 : to - 1);
  if (!mistake || from < 0 || from >= to) return [];
  const marks = Decoration.set(Decoration.mark({ class: "mistake" }).range(from, to));
  return EditorView.decorations.of(({ state }) => (state.doc.toString() === formula ? marks : Decoration.none));
}

const shownOf = ({ formula, mistake, attributes }: EditorSettings): string =>
  JSON.stringify([formula, mistake?.from, mistake?.to, attributes]);

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function signatureView({ entry: { name, parameters, repeats, help }, parameter }: OpenCall): TooltipView {
  const names = parameters.flatMap((one, at) => {
    const text = one.isOptional ? `[${one.name}]` : one.name;
    return [at > 0 ? ", " : "", at === parameter ? element("mark", text) : text];
  });
  const dom = element("div", element("code", `${name}(`, ...names, repeats > 0 ? ", …)" : ")"), element("p", help));
  return { dom: Object.assign(dom, { className: "signature" }) };
}

/** As in Excel, Enter is done with the formula. */
function submit({ dom }: EditorView): boolean {
  dom.closest("form")?.requestSubmit();
  return true;
}

/** Left to itself, Chromium keeps the colour of replaced text in a style attribute, which the security policy forbids. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  // The editor may not have heard of the selection yet.
  const selection = getSelection();
  if (inputType !== "insertText" || data === null || !selection || selection.isCollapsed) return false;
  const { startContainer, startOffset, endContainer, endOffset } = selection.getRangeAt(0);
  const [from, to] = [view.posAtDOM(startContainer, startOffset), view.posAtDOM(endContainer, endOffset)];
  const insert = view.state.toText(data);
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    userEvent: "input.type",
  });
  return true;
}

export function createEditor(parent: HTMLElement, first: EditorSettings): FormulaEditor {
  let settings = first;
  const callIn = ({ doc, selection }: EditorState): OpenCall | undefined =>
    callAt(doc.toString(), selection.main.head, settings.vocabulary);
  const inWords = (call: OpenCall | undefined): string =>
    call ? `${call.entry.signature}. Now: ${call.entry.parameters[call.parameter]?.name ?? "no more arguments"}` : "";
  const changing = new Compartment();
  const changingPart = (): Extension => [underline(settings), EditorView.contentAttributes.of(settings.attributes)];

  const completion = autocompletion({
    icons: false,
    interactionDelay: 0,
    activateOnTypingDelay: 0,
    optionClass: ({ type }) => `suggested-${type}`,
    override: [
      ({ state, pos, explicit }) => {
        const found = suggestionsAt(state.doc.toString(), pos, settings.vocabulary, explicit);
        if (!found) return null;
        const options = found.suggestions.map(({ kind, label, detail, insert }) => ({
          type: kind,
          label,
          detail,
          apply: insert,
        }));
        return { from: found.from, to: found.to, options, filter: false };
      },
    ],
  });
  const view = new EditorView({
    parent,
    doc: first.formula,
    selection: { anchor: first.formula.length },
    extensions: [
      history(),
      completion,
      colours,
      changing.of(changingPart()),
      placeholder(first.example),
      EditorView.lineWrapping,
      EditorState.phrases.of({ Completions: "Columns and functions" }),
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        { key: "Enter", run: submit, shift: insertNewline },
        { key: "Alt-Enter", run: insertNewline },
        { key: "Alt-ArrowDown", run: startCompletion },
        ...standardKeymap,
        ...historyKeymap,
      ]),
      showTooltip.compute(["doc", "selection"], (state) => {
        const call = callIn(state);
        return call ? { pos: 0, above: true, create: () => signatureView(call) } : null;
      }),
      EditorState.transactionExtender.of(({ startState, state }) => {
        const now = inWords(callIn(state));
        return now !== "" && now !== inWords(callIn(startState)) ? { effects: EditorView.announce.of(now) } : null;
      }),
      EditorView.domEventHandlers({
        beforeinput: typeOverSelection,
        // A click into an empty field shows what there is to choose from.
        click: (_, { state }) => state.doc.length === 0 && !completionStatus(state) && startCompletion(view),
      }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged && state.doc.toString() !== settings.formula) settings.onChange(state.doc.toString());
      }),
    ],
  });
  return {
    update(next) {
      const [before, { doc }] = [settings, view.state];
      settings = next;
      const isReplaced = next.formula !== before.formula && next.formula !== doc.toString();
      // A needless update could undo a selection that the editor has not heard of yet.
      if (shownOf(next) === shownOf(before)) return;
      view.dispatch({
        effects: changing.reconfigure(changingPart()),
        changes: isReplaced ? { from: 0, to: doc.length, insert: next.formula } : undefined,
      });
    },
    focus: () => view.focus(),
    destroy: () => view.destroy(),
  };
}
