import { type KeyboardEvent, type ReactNode, useState } from "react";
import { foldName } from "../../base/names.ts";
import { counted, listed } from "../../base/words.ts";
import type { Option } from "../../options/option.ts";
import type { ColumnProfile } from "../engine/profile.ts";
import { formOf } from "../project/methods.ts";
import { type ControlProps, textOf, textsOf, useScope } from "./scope.ts";
import { blankOf } from "./simple-controls.tsx";

const suits = ({ value: { accepts } }: Option, { type }: ColumnProfile): boolean => accepts?.includes(type) ?? true;

/** A name from a recipe that the table lacks stays in view, so that it can be seen and changed. */
export function ColumnOptions({ chosen, option }: { chosen: string; option?: Option }): ReactNode {
  const { columns } = useScope();
  return (
    <>
      {chosen !== "" && !columns.some(({ name }) => name === chosen) && <option value={chosen}>{chosen}</option>}
      {columns.map((column) => (
        <option key={column.name} value={column.name} disabled={option && !suits(option, column)}>
          {column.name} · {column.type}
        </option>
      ))}
    </>
  );
}

export function ColumnChoice({ option, value, onChange, attributes }: ControlProps): ReactNode {
  const { step } = useScope();
  return (
    <select {...attributes} value={textOf(value)} onChange={({ target }) => onChange(target.value || undefined)}>
      <option value="">{blankOf(option, step)}</option>
      <ColumnOptions chosen={textOf(value)} option={option} />
    </select>
  );
}

const FILTER_FROM = 12;
const MOST_LISTED = 300;

/** The list is one stop for the Tab key, and the arrow keys move within it. */
export function moveAmongBoxes(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  const boxes = [...event.currentTarget.querySelectorAll("input")];
  boxes[boxes.findIndex((box) => box === event.target) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
}

export function ColumnChecklist({ option, label, value, onChange, attributes }: ControlProps): ReactNode {
  const { columns, step } = useScope();
  const predicted = formOf(step).values.target;
  const [filter, setFilter] = useState("");
  const chosen = textsOf(value);
  const unknownColumns = chosen
    .filter((name) => !columns.some((column) => column.name === name))
    .map((name) => ({ name, type: "not found" }));
  const all = [
    ...unknownColumns,
    ...columns.filter((column) => (suits(option, column) && column.name !== predicted) || chosen.includes(column.name)),
  ];
  const shown = all.filter(({ name }) => foldName(name).includes(foldName(filter)));
  const choose = (names: readonly string[]): void => onChange(names.length > 0 ? names : undefined);
  return (
    <div {...attributes} className="checklist" role="group" aria-label={label} tabIndex={-1}>
      <div className="checklist-head">
        <span title={listed(chosen)}>
          {chosen.length > 0 ? `${counted(chosen.length, "column")} chosen` : blankOf(option, step)}
        </span>
        <button
          type="button"
          className="link"
          onClick={() => choose([...new Set([...chosen, ...shown.map(({ name }) => name)])])}
        >
          Tick all
        </button>
        {chosen.length > 0 && (
          <button type="button" className="link" onClick={() => choose([])}>
            Clear
          </button>
        )}
      </div>
      {all.length > FILTER_FROM && (
        <input
          type="search"
          aria-label={`Find a column for ${label}`}
          placeholder="Find a column"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
      )}
      <div className="checklist-items" onKeyDown={moveAmongBoxes}>
        {shown.slice(0, MOST_LISTED).map(({ name, type }, at) => (
          <label key={name}>
            <input
              type="checkbox"
              value={name}
              tabIndex={at === 0 ? 0 : -1}
              checked={chosen.includes(name)}
              onChange={({ target }) =>
                choose(target.checked ? [...chosen, name] : chosen.filter((other) => other !== name))
              }
            />
            <span>{name}</span>
            <small>{type}</small>
          </label>
        ))}
        {shown.length > MOST_LISTED && <small>Type a name to find the other {shown.length - MOST_LISTED}.</small>}
      </div>
    </div>
  );
}
