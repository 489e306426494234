import { type ReactNode, useState } from "react";
import type { Option } from "../../options/option.ts";
import type { Step } from "../../recipes/recipe.ts";
import { formOf, sheetsOf } from "../project/methods.ts";
import { defaultOf } from "../project/wording.ts";
import { type ControlProps, type FormScope, textOf, useScope, valueOf } from "./scope.ts";

/** A switch that is on by default is asked for as its opposite, as its flag is. */
export function Checkbox({ option, value, onChange, attributes }: ControlProps): ReactNode {
  const byDefault = option.default === true;
  return (
    <input
      {...attributes}
      type="checkbox"
      checked={(value ?? byDefault) !== byDefault}
      onChange={({ target }) => onChange(target.checked ? !byDefault : undefined)}
    />
  );
}

export function Choice({ option, value, onChange, choiceLabels, attributes }: ControlProps): ReactNode {
  const { step } = useScope();
  const isSwitch = option.value.kind === "switch";
  const choices = option.value.choices?.map((choice) => [choice, choiceLabels?.[choice] ?? choice]) ?? [
    ["true", "yes"],
    ["false", "no"],
  ];
  const chosen = (text: string): unknown =>
    text === "" || text === option.default ? undefined : isSwitch ? text === "true" : text;
  return (
    <select
      {...attributes}
      value={textOf(value ?? option.default)}
      onChange={({ target }) => onChange(chosen(target.value))}
    >
      {option.default === undefined && <option value="">{blankOf(option, step)}</option>}
      {choices.map(([choice, text]) => (
        <option key={choice} value={choice}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** What a control shows while nothing is chosen. */
export function blankOf(option: Option, step: Step): string {
  if (option.need === "required") return "Choose…";
  return option.otherwise === undefined ? "(none)" : `(${defaultOf(option, step)})`;
}

/** The value that the reader detected for this option. */
function foundIn({ source }: FormScope, name: string): string | undefined {
  return new Map(
    Object.entries({
      sheet: source?.sheet,
      range: source?.range,
      encoding: source?.encoding,
      delimiter: source?.delimiter,
    }),
  ).get(name);
}

function suggestionsFor({ columns, step }: FormScope, { option }: ControlProps): readonly string[] {
  const { suggestions = [], classesOf } = option.value;
  const column = classesOf && columns.find((one) => one.name === formOf(step).values[classesOf]);
  return column ? column.levels : suggestions;
}

/** Once a workbook has been read, its sheets are known. */
export function SheetChoice(props: ControlProps): ReactNode {
  const sheets = sheetsOf(useScope().source);
  const { value, onChange, attributes } = props;
  const chosen = textOf(value) || sheets[0];
  if (sheets.length === 0) return <TextBox {...props} />;
  return (
    <select {...attributes} value={chosen} onChange={({ target }) => onChange(target.value)}>
      {[...new Set([...sheets, chosen])].toSorted().map((sheet) => (
        <option key={sheet}>{sheet}</option>
      ))}
    </select>
  );
}

export function Suggestions({ id, texts }: { id: string; texts: readonly string[] }): ReactNode {
  return (
    <datalist id={id}>
      {texts.map((text) => (
        <option key={text} value={text} />
      ))}
    </datalist>
  );
}

export function TextBox(props: ControlProps): ReactNode {
  const { name, option, value, onChange, attributes } = props;
  const scope = useScope();
  // "30%" becomes 0.3, and "0." becomes 0, so what was typed stays on show for as long as it means the value.
  const [typed, setTyped] = useState("");
  const text = JSON.stringify(valueOf(option, typed)) === JSON.stringify(value) ? typed : textOf(value);
  const suggestions = suggestionsFor(scope, props);
  return (
    <>
      <input
        {...attributes}
        value={text}
        autoComplete="off"
        spellCheck={false}
        list={suggestions.length > 0 ? `${attributes.id}-list` : undefined}
        placeholder={foundIn(scope, name) ?? defaultOf(option, scope.step)}
        onChange={({ target }) => {
          setTyped(target.value);
          onChange(valueOf(option, target.value));
        }}
      />
      {suggestions.length > 0 && <Suggestions id={`${attributes.id}-list`} texts={suggestions} />}
    </>
  );
}
