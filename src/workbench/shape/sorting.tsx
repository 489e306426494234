import type { ReactNode } from "react";
import type { Unchecked } from "../../options/resolve.ts";
import { type ControlProps, textsOf, useScope } from "../form/scope.ts";
import { unlessEmpty, useEdited } from "../form/use-edited.ts";
import { editDraft } from "../project/editing.ts";
import { formOf, withValues } from "../project/methods.ts";
import { ColumnSelect, Lines } from "../form/lines.tsx";

export const ORDER_WORDS = {
  number: ["smallest first", "largest first"],
  text: ["A to Z", "Z to A"],
  date: ["earliest first", "latest first"],
  boolean: ["false first", "true first"],
} as const;

interface SortKey {
  readonly column: string;
  readonly isDescending: boolean;
}

function optionsFor(lines: readonly SortKey[]): Unchecked {
  const keys = lines.filter(({ column }) => column !== "");
  const descending = keys.filter(({ isDescending }) => isDescending).map(({ column }) => column);
  const isAll = keys.length > 0 && descending.length === keys.length;
  return {
    by: unlessEmpty(keys.map(({ column }) => column)),
    descending: isAll || undefined,
    descendingBy: isAll ? undefined : unlessEmpty(descending),
  };
}

/** The columns to sort by, each with its direction. It sets three options. */
export function SortKeys(props: ControlProps): ReactNode {
  const { step, columns } = useScope();
  const { by, descending, descendingBy } = formOf(step).values;
  const [lines, setLines] = useEdited(
    { value: { by, descending, descendingBy }, onChange: (options) => editDraft(withValues(step, options)) },
    (): readonly SortKey[] =>
      textsOf(by).map((column) => ({
        column,
        isDescending: descending === true || textsOf(descendingBy).includes(column),
      })),
    optionsFor,
  );
  return (
    <Lines {...props} noun="Level" lines={lines} blank={{ column: "", isDescending: false }} onChange={setLines}>
      {(line, set, name) => (
        <div className="entry">
          <ColumnSelect
            label={`${name}: column`}
            columns={columns.filter(
              (one) => one.name === line.column || !lines.some(({ column }) => column === one.name),
            )}
            chosen={line.column}
            onChoose={(column) => set({ ...line, column })}
          />
          <select
            aria-label={`${name}: order`}
            value={Number(line.isDescending)}
            onChange={({ target }) => set({ ...line, isDescending: target.selectedIndex === 1 })}
          >
            {ORDER_WORDS[columns.find((one) => one.name === line.column)?.type ?? "text"].map((words, at) => (
              <option key={at} value={at}>
                {words}
              </option>
            ))}
          </select>
        </div>
      )}
    </Lines>
  );
}
