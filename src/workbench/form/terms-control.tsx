import { type ReactNode, useState } from "react";
import { namesOf } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import { parseTerms, type Power, termText } from "../../learning/regression/term-syntax.ts";
import { formOf } from "../project/methods.ts";
import { type ControlProps, textsOf, useScope } from "./scope.ts";

/** A column, and a power of it or another column to multiply it by. A term of any other form stays text. */
type TermLine = { readonly column: string; readonly by: number | string } | { readonly text: string };

const BLANK: TermLine = { column: "", by: "" };

const POWERS = new Map([
  [2, "squared"],
  [3, "cubed"],
]);

function lineOf(product: readonly Power[], names: readonly string[]): TermLine {
  const [{ name: column, exponent }] = product;
  if (product.length === 1 && POWERS.has(exponent)) return { column, by: exponent };
  if (product.length === 2 && product.every((power) => power.exponent === 1)) return { column, by: product[1].name };
  return { text: termText(product, names) };
}

function linesOf(entry: string, names: readonly string[]): TermLine[] {
  try {
    return parseTerms(entry, names).map((product) => lineOf(product, names));
  } catch (error) {
    if (error instanceof Refusal) return [{ text: entry }];
    throw error;
  }
}

/** Empty while the line is half filled. */
function entryOf(line: TermLine, names: readonly string[]): string {
  if ("text" in line) return line.text;
  const { column: name, by } = line;
  if (name === "" || by === "") return "";
  const product =
    typeof by === "number" ? [{ name, exponent: by }] : [name, by].map((own) => ({ name: own, exponent: 1 }));
  return termText(product, names);
}

/** Interactions and powers, each chosen from two lists. */
export function TermList({ label, value, onChange, attributes }: ControlProps): ReactNode {
  const { columns, step } = useScope();
  const [names, { target, inputs, exclude, categorical }] = [namesOf(columns), formOf(step).values];
  const offered = (inputs === undefined ? names : textsOf(inputs)).filter(
    (name) => name !== target && !textsOf(exclude).includes(name),
  );
  const hasPowers = (name: string): boolean =>
    columns.some((one) => one.name === name && ["number", "date"].includes(one.type)) &&
    !textsOf(categorical).includes(name);
  // A name from a recipe that is no input stays in view, so that it can be seen and changed.
  const choices = (chosen: number | string): string[] => [
    ...new Set([...offered, ...(typeof chosen === "string" && chosen !== "" ? [chosen] : [])]),
  ];

  const valueOfLines = (lines: readonly TermLine[]): string[] | undefined => {
    const entries = lines.map((line) => entryOf(line, names)).filter((entry) => entry !== "");
    return entries.length > 0 ? entries : undefined;
  };
  const [edited, setEdited] = useState<TermLine[]>([BLANK]);
  const isCurrent = JSON.stringify(valueOfLines(edited)) === JSON.stringify(value);
  const given = textsOf(value).flatMap((entry) => linesOf(entry, names));
  const lines = isCurrent ? edited : given.length > 0 ? given : [BLANK];
  const update = (changed: TermLine[]): void => {
    setEdited(changed.length > 0 ? changed : [BLANK]);
    onChange(valueOfLines(changed));
  };

  const controls = (line: TermLine, name: string, change: (changed: TermLine) => void): ReactNode => {
    if ("text" in line)
      return <input aria-label={name} value={line.text} onChange={(event) => change({ text: event.target.value })} />;
    const { column, by } = line;
    const stillSuits = (next: string): boolean => (typeof by === "number" ? hasPowers(next) : by !== next);
    return (
      <>
        <select
          aria-label={`${name}: column`}
          value={column}
          onChange={({ target: { value: next } }) => change({ column: next, by: stillSuits(next) ? by : "" })}
        >
          <option value="">Column…</option>
          {choices(column).map((own) => (
            <option key={own} value={own}>
              {own}
            </option>
          ))}
        </select>
        <select
          aria-label={`${name}: times or power`}
          value={typeof by === "number" ? by : by && `*${by}`}
          onChange={({ target: { value: next } }) => change({ column, by: Number(next) || next.slice(1) })}
        >
          <option value="">times…</option>
          {[...POWERS].map(([power, word]) => (
            <option key={power} value={power} disabled={column !== "" && !hasPowers(column)}>
              {word}
            </option>
          ))}
          {choices(by)
            .filter((own) => own !== column)
            .map((own) => (
              <option key={`*${own}`} value={`*${own}`}>
                × {own}
              </option>
            ))}
        </select>
      </>
    );
  };
  return (
    <div {...attributes} className="entries" role="group" aria-label={label} tabIndex={-1}>
      {lines.map((line, at) => (
        <div className="entry" key={at}>
          {controls(line, `Term ${at + 1}`, (changed) => update(lines.with(at, changed)))}
          {(lines.length > 1 || line !== BLANK) && (
            <button
              type="button"
              className="icon"
              aria-label={`Remove term ${at + 1}`}
              onClick={() => update(lines.toSpliced(at, 1))}
            >
              ×
            </button>
          )}
        </div>
      ))}
      <button type="button" className="link" onClick={() => update([...lines, BLANK])}>
        Add another
      </button>
    </div>
  );
}
