import { type ReactNode, useEffect, useRef, useState } from "react";
import type { ChartSection } from "../../report/report.ts";
import { attempt } from "../browser/tasks.ts";
import { ask } from "../engine/client.ts";
import type { Sorting } from "../engine/rows.ts";
import { ChartView } from "../explorer/chart-view.tsx";
import { Grid } from "./grid.tsx";
import type { TableProps } from "./table-tools.tsx";

/** A table with a small chart in each row, and under it the whole chart of the row that is chosen. */
export function ChartedTable(props: TableProps & { onSort: (sorting: Sorting | undefined) => void }): ReactNode {
  const { request, table } = props;
  const [choice, setChoice] = useState({ table, row: 0, isClicked: false });
  const [chart, setChart] = useState<ChartSection>();
  const holder = useRef<HTMLDivElement>(null);
  const row = choice.table === table ? choice.row : 0;
  useEffect(() => {
    let isWanted = true;
    attempt("Drawing the chart", async (control) => {
      const found = await ask("rowChart", { ...request, sectionId: table.id, row }, control);
      if (isWanted) setChart(found);
    });
    return () => void (isWanted = false);
  }, [request, table, row]);
  useEffect(() => {
    if (choice.isClicked) holder.current?.scrollIntoView({ block: "nearest" });
  }, [choice]);
  return (
    <div className="charted">
      <Grid {...props} chosen={{ row, onChoose: (wanted) => setChoice({ table, row: wanted, isClicked: true }) }} />
      <div ref={holder} data-row-chart>
        {chart && (
          <ChartView section={chart} caption={<p className="help">{chart.caption} Click a row for its chart.</p>} />
        )}
      </div>
    </div>
  );
}
