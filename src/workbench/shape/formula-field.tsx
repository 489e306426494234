import { type ReactNode, useEffect, useEffectEvent, useId, useRef, useState } from "react";
import type { FormulaRefusal } from "../../expression/formula/refusal.ts";
import { useScope } from "../form/scope.ts";
import { Worded } from "../form/worded.tsx";
import { isUnfinished, type Vocabulary } from "../formula/assistance.ts";
import type { EditorSettings, FormulaEditor } from "../formula/editor.ts";

interface Props {
  readonly label: string;
  readonly formula: string;
  readonly vocabulary: Vocabulary;
  readonly mistake: FormulaRefusal | undefined;
  readonly example: string;
  readonly takesFocus?: boolean;
  readonly onChange: (formula: string) => void;
  /** What the formula gives, shown while it has no mistake. */
  readonly children?: ReactNode;
}

/** A mistake is shown once typing pauses, and not during the click that leaves the field. */
const MISTAKE_PAUSE = 600;

function useRested<Value>(value: Value): Value {
  const [rested, setRested] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setRested(value), MISTAKE_PAUSE);
    return () => clearTimeout(timer);
  }, [value]);
  return rested;
}

/** A formula, with completion, the arguments of the function at the cursor, and its mistake marked in place. */
export function FormulaField({ label, takesFocus, children, ...props }: Props): ReactNode {
  const [id, parent, { step }] = [useId(), useRef<HTMLDivElement>(null), useScope()];
  const [editor, setEditor] = useState<FormulaEditor | "unavailable">();
  const [hasFocus, setFocus] = useState(false);
  const [hadFocus, isPaused] = [useRested(hasFocus), useRested(props.formula) === props.formula];
  const mistake = isPaused && !((hasFocus || hadFocus) && isUnfinished(props.formula)) ? props.mistake : undefined;
  const attributes = { "aria-label": label, "aria-describedby": id, "aria-invalid": mistake !== undefined };
  const settings: EditorSettings = {
    ...props,
    mistake,
    attributes: { ...attributes, "aria-invalid": String(mistake !== undefined) },
  };

  const create = useEffectEvent((module: typeof import("../formula/editor.ts")) => {
    const made = parent.current ? module.createEditor(parent.current, settings) : undefined;
    if (takesFocus) made?.focus();
    setEditor(made);
  });
  useEffect(() => void import("../formula/editor.ts").then(create, () => setEditor("unavailable")), []);
  useEffect(() => (typeof editor === "object" ? editor.destroy : undefined), [editor]);
  useEffect(() => (typeof editor === "object" ? editor.update(settings) : undefined));

  return (
    <>
      {editor === "unavailable" ? (
        // The server may have been stopped since the page was loaded.
        <input
          {...attributes}
          spellCheck={false}
          value={props.formula}
          onChange={({ target }) => props.onChange(target.value)}
        />
      ) : (
        <div ref={parent} className="formula" onFocus={() => setFocus(true)} onBlur={() => setFocus(false)} />
      )}
      <div id={id} className="formula-note">
        <p className="fault" role="alert">
          {mistake && <Worded text={mistake.reason} step={step} isQuiet />}
        </p>
        {!props.mistake && children}
      </div>
    </>
  );
}
