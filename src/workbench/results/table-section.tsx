import type { ReactNode } from "react";
import { range } from "../../base/arrays.ts";
import { methodNamed } from "../../methods/catalogue.ts";
import type { Step } from "../../recipes/recipe.ts";
import type { RowView, Sorting } from "../engine/rows.ts";
import { PAGE_ROWS, type TableView } from "../engine/views.ts";
import type { StepRequest } from "../engine/work.ts";
import { openRerun } from "../project/fixes.ts";
import { settingsInWords, shownText } from "../project/wording.ts";
import { Grid } from "./grid.tsx";
import { ChartedTable } from "./row-charts.tsx";
import { CopyTable, type TableProps, useSorting } from "./table-tools.tsx";
import { useRows } from "./use-rows.ts";

/** Larger tables go into the grid, which draws only what is in view. */
const MOST_PLAIN_CELLS = 5000;

interface Props extends TableProps {
  readonly step: Step;
  readonly onSort: (sorting: Sorting | undefined) => void;
}

function cellsOf({ cells, details, rerun }: RowView, { columns }: TableView, step: Step): readonly string[] {
  if (details) return cells.map((text, at) => shownText(details[at] ?? text, step));
  const method = methodNamed(rerun?.method ?? "");
  if (!rerun || !method) return cells;
  return cells.map((text, at) => (columns[at].holdsFlags ? settingsInWords(method.options, rerun) : text));
}

/** Settings stand last, often out of view, where wrapping would only make their rows tall. */
function classOf({ isNumeric, holdsFlags }: TableView["columns"][number], text: string): string {
  return isNumeric ? "number" : holdsFlags || text.length <= 26 ? "short" : "long";
}

function PlainTable({ step, onSort, ...props }: Props): ReactNode {
  const { table, sorting } = props;
  const rowAt = useRows(props);
  const hasReruns = table.firstRows.some(({ rerun }) => rerun);
  // Cycles through ascending, descending and unsorted.
  const sortBy = (column: number): void =>
    onSort(
      sorting?.column !== column
        ? { column, isFalling: false }
        : sorting.isFalling
          ? undefined
          : { column, isFalling: true },
    );
  return (
    <div className="scroll" tabIndex={0} role="group" aria-label={table.title}>
      <table>
        <thead>
          <tr>
            {hasReruns && <th scope="col">Model</th>}
            {table.columns.map(({ label, isNumeric }, at) => (
              <th
                key={at}
                scope="col"
                className={isNumeric ? "number" : undefined}
                aria-sort={sorting?.column === at ? (sorting.isFalling ? "descending" : "ascending") : undefined}
              >
                <button type="button" onClick={() => sortBy(at)}>
                  {label}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {range(table.rowCount).map((position) => {
            const row = rowAt(position) ?? table.firstRows[position % PAGE_ROWS];
            const [{ isMarked, rerun }, cells] = [row, cellsOf(row, table, step)];
            return (
              <tr key={position} className={rowAt(position) ? (isMarked ? "marked" : undefined) : "awaited"}>
                {hasReruns && (
                  <td>
                    {rerun && "method" in step && (
                      <button
                        type="button"
                        className="link"
                        aria-label={`Open ${cells[0]} as a model`}
                        onClick={() => openRerun(step, rerun)}
                      >
                        Open
                      </button>
                    )}
                  </td>
                )}
                {cells.map((text, at) => (
                  <td key={at} className={classOf(table.columns[at], text)}>
                    {text}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

export function TableSection({
  step,
  request,
  table,
  caption,
}: {
  step: Step;
  request: StepRequest;
  table: TableView;
  caption: ReactNode;
}): ReactNode {
  const [sorting, onSort] = useSorting(table);
  const isPlain =
    table.firstRows.some(({ rerun }) => rerun) ||
    (table.rowCount * table.columns.length <= MOST_PLAIN_CELLS && (!table.perRecord || table.rowCount <= PAGE_ROWS));
  return (
    <>
      <div className="section-head">
        <h3>{table.title}</h3>
        <CopyTable {...{ request, table, sorting }} />
      </div>
      {caption}
      {table.firstRows[0]?.chart ? (
        <ChartedTable {...{ request, table, sorting, onSort }} />
      ) : isPlain ? (
        <PlainTable {...{ step, request, table, sorting, onSort }} />
      ) : (
        <Grid {...{ request, table, sorting, onSort }} />
      )}
    </>
  );
}
