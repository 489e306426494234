import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { type Column, DataGrid, type DataGridHandle } from "react-data-grid";
import { range } from "../../base/arrays.ts";
import { roughly } from "../../base/words.ts";
import { sum } from "../../numeric/statistics.ts";
import type { ColumnProfile } from "../engine/profile.ts";
import { SPARK_LABEL, SPARK_WIDTH } from "../../writers/charts/sparkline.ts";
import type { RowView, Sorting } from "../engine/rows.ts";
import type { TableView } from "../engine/views.ts";
import { ColumnHeader } from "./column-header.tsx";
import { Sparkline } from "./sparkline.tsx";
import type { TableProps } from "./table-tools.tsx";
import { useRows } from "./use-rows.ts";

/** Browsers cap an element's height, so at 28 pixels a row a longer table is shown a part at a time. */
const MOST_ROWS = 1_100_000;
const [ROW_HEIGHT, PROFILE_HEIGHT] = [28, 112];

interface Props extends TableProps {
  /** It opens scrolled to the columns that its step made. */
  readonly showsNew?: boolean;
  readonly onSort: (sorting: Sorting | undefined) => void;
  readonly onRetype?: (column: string, type: string) => void;
  readonly onMenu?: (column: ColumnProfile, anchor: HTMLElement) => void;
  /** For a table with a chart in each row: the row that is chosen, by its place in the section. */
  readonly chosen?: { readonly row: number; readonly onChoose: (row: number) => void };
}

function widthOf({ columns, firstRows, rowCount }: TableView, at: number): number {
  const { label, profile } = columns[at];
  const longest = Math.max(
    label.length + (profile ? 4 : 1),
    at === 0 ? String(rowCount).length : 0,
    ...firstRows.map(({ cells }) => cells[at].length),
  );
  return Math.min(360, Math.max(profile ? 124 : 70, longest * 8 + 22));
}

/** A table of any length. Only the rows in view are drawn, and fetched. */
export function Grid({ onSort, onRetype, onMenu, showsNew, chosen, ...props }: Props): ReactNode {
  const { table, sorting } = props;
  const rowAt = useRows(props);
  const [chosenPart, setPart] = useState(0);
  const parts = Math.ceil(table.rowCount / MOST_ROWS);
  const first = chosenPart < parts ? chosenPart * MOST_ROWS : 0;
  const rows = useMemo(() => range(Math.min(MOST_ROWS, table.rowCount - first)), [table.rowCount, first]);
  const widths = useMemo(() => table.columns.map((_, at) => widthOf(table, at)), [table]);
  const grid = useRef<DataGridHandle>(null);
  useEffect(() => {
    const [box, last] = [grid.current?.element, table.columns.findLastIndex(({ isNew }) => isNew)];
    if (showsNew && box) box.scrollLeft = sum(widths.slice(0, last + 1)) - box.clientWidth;
  }, [table, widths, showsNew]);
  const columns = table.columns.map(({ label, isNumeric, profile }, at): Column<number> => ({
    key: String(at),
    name: label,
    width: widths[at],
    frozen: at === 0,
    sortable: true,
    resizable: true,
    cellClass: isNumeric ? "number" : undefined,
    renderCell: ({ row }) => rowAt(first + row)?.cells[at],
    renderHeaderCell: ({ sortDirection, tabIndex }) => (
      <ColumnHeader {...{ label, profile, tabIndex, onRetype, onMenu }} direction={sortDirection} />
    ),
  }));
  const chartAt = (row: number | undefined): RowView["chart"] =>
    row === undefined ? undefined : rowAt(first + row)?.chart;
  const choose = ({ row }: { row?: number }): void => {
    const chart = chartAt(row);
    if (chart) chosen?.onChoose(chart.row);
  };
  if (chosen) {
    const renderCell = ({ row }: { row: number }): ReactNode => <Sparkline paths={chartAt(row)?.paths} />;
    columns.splice(1, 0, { key: "chart", name: SPARK_LABEL, width: SPARK_WIDTH + 18, renderCell });
  }
  return (
    <>
      {parts > 1 && (
        <select
          aria-label="Rows shown"
          value={first / MOST_ROWS}
          onChange={({ target }) => setPart(Number(target.value))}
        >
          {range(parts).map((part) => (
            <option key={part} value={part}>
              Rows {roughly(part * MOST_ROWS + 1)} to {roughly(Math.min(table.rowCount, (part + 1) * MOST_ROWS))}
            </option>
          ))}
        </select>
      )}
      <DataGrid
        ref={grid}
        className="grid"
        aria-label={table.title}
        columns={columns}
        rows={rows}
        rowHeight={ROW_HEIGHT}
        headerRowHeight={table.columns.some(({ profile }) => profile) ? PROFILE_HEIGHT : 32}
        rowClass={(row) =>
          rowAt(first + row)?.isMarked || (chosen && chartAt(row)?.row === chosen.row) ? "marked" : undefined
        }
        onActivePositionChange={choose}
        onCellClick={choose}
        sortColumns={
          sorting ? [{ columnKey: String(sorting.column), direction: sorting.isFalling ? "DESC" : "ASC" }] : []
        }
        onSortColumnsChange={(sorts) =>
          onSort(
            sorts
              .map(({ columnKey, direction }) => ({ column: Number(columnKey), isFalling: direction === "DESC" }))
              .at(-1),
          )
        }
        onCellCopy={({ row, column }, event) => {
          event.clipboardData.setData("text/plain", rowAt(first + row)?.cells[Number(column.key)] ?? "");
          event.preventDefault();
        }}
      />
    </>
  );
}
