import type { ReactNode } from "react";
import type { ColumnProfile } from "../engine/profile.ts";
import { defaultOf } from "../project/wording.ts";
import { ColumnOptions } from "./column-controls.tsx";
import { type ControlProps, textsOf, useScope, valueOf } from "./scope.ts";
import { Suggestions } from "./simple-controls.tsx";
import { useEdited } from "./use-edited.ts";

interface ListEntry {
  readonly column: string;
  readonly text: string;
}

function entryOf(whole: string, columns: readonly ColumnProfile[]): ListEntry {
  const column = columns.findLast(({ name }) => whole.startsWith(`${name}=`))?.name;
  return column === undefined ? { column: "", text: whole } : { column, text: whole.slice(column.length + 1) };
}

const BLANK: ListEntry = { column: "", text: "" };

/** An option that may be repeated: a line for each entry, with a choice of column where entries may name one. */
export function EntryList({ option, label, value, onChange, attributes }: ControlProps): ReactNode {
  const { columns, step } = useScope();
  const { keyedBy, suggestions, placeholder } = option.value;
  const valueOfEntries = (entries: readonly ListEntry[]): unknown => {
    const values = entries
      .filter(({ text }) => text !== "")
      .map(({ column, text }) => valueOf(option, column === "" ? text : `${column}=${text}`));
    return values.length > 0 ? values : undefined;
  };
  const read = (): ListEntry[] => textsOf(value).map((whole) => entryOf(whole, keyedBy ? columns : []));
  const [edited, update] = useEdited({ value, onChange }, read, valueOfEntries);
  const entries = edited.length > 0 ? edited : [BLANK];
  return (
    <div {...attributes} className="entries" role="group" aria-label={label} tabIndex={-1}>
      {entries.map((entry, at) => (
        <div className="entry" key={at}>
          {keyedBy && (
            <select
              aria-label={`${label} ${at + 1}: column`}
              value={entry.column}
              onChange={({ target }) => update(entries.with(at, { ...entry, column: target.value }))}
            >
              <option value="">{placeholder.startsWith("[") ? "All columns" : "Column…"}</option>
              <ColumnOptions chosen={entry.column} />
            </select>
          )}
          <input
            aria-label={`${label} ${at + 1}`}
            value={entry.text}
            autoComplete="off"
            list={`${attributes.id}-list-${at}`}
            placeholder={at === 0 ? defaultOf(option, step) : ""}
            onChange={({ target }) => update(entries.with(at, { ...entry, text: target.value }))}
          />
          <Suggestions
            id={`${attributes.id}-list-${at}`}
            texts={suggestions ?? columns.find(({ name }) => name === entry.column)?.levels ?? []}
          />
          {entries.length > 1 && (
            <button
              type="button"
              className="icon"
              aria-label={`Remove ${label} ${at + 1}`}
              onClick={() => update(entries.toSpliced(at, 1))}
            >
              ×
            </button>
          )}
        </div>
      ))}
      <button type="button" className="link" onClick={() => update([...entries, BLANK])}>
        Add another
      </button>
    </div>
  );
}
