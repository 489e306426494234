import { type ReactNode, useState } from "react";
import { counted, listed } from "../../base/words.ts";
import type { Step } from "../../recipes/recipe.ts";
import type { StepView, TableView } from "../engine/views.ts";
import type { StepRequest } from "../engine/work.ts";
import { textsOf } from "../form/scope.ts";
import { current } from "../project/current.ts";
import { editDraft, runDraft } from "../project/editing.ts";
import { formOf, isShapeStep, withValues } from "../project/methods.ts";
import { draftOrStep } from "../project/project.ts";
import { ColumnMenu, type MenuTarget } from "../shape/column-menu.tsx";
import { Grid } from "./grid.tsx";
import { Summary } from "./preview.tsx";
import { CopyTable, useSorting } from "./table-tools.tsx";
import { Warnings } from "../form/warnings.tsx";

function retype(ran: Step, column: string, type: string): void {
  const step = draftOrStep(current.get(), ran.id) ?? ran;
  const others = textsOf(formOf(step).values.type).filter((entry) => entry.slice(0, entry.lastIndexOf("=")) !== column);
  const changed = withValues(step, { type: [...others, `${column}=${type}`] });
  editDraft(changed);
  void runDraft(changed);
}

function placeInWords({ source }: StepView): string {
  if (!source?.range) return "";
  const header = source.headings ? "The first row holds the names." : "There is no header.";
  const others = source.otherSheets?.length ? ` Other sheets: ${listed(source.otherSheets, { most: 4 })}.` : "";
  return `, read from ${source.range}${source.sheet === undefined ? "" : ` of the sheet “${source.sheet}”`}. ${header}${others}`;
}

/** The table that a step makes. For one that reads, this is the preview, where types can be changed. */
export function DataView({
  step,
  view,
  request,
  table,
}: {
  step: Step;
  view: StepView;
  request: StepRequest;
  table: TableView;
}): ReactNode {
  const [sorting, setSorting] = useSorting(table);
  const [menu, setMenu] = useState<MenuTarget>();
  const [isRead, isShaped] = ["input" in step, isShapeStep(step) && step.id === request.stepId];
  const summary = view.sections.at(0);
  return (
    <div className="data-view">
      <div className="section-head">
        <p>
          {counted(table.rowCount, "row")} and {counted(view.columns.length, "column")}
          {isRead && placeInWords(view)}
        </p>
        <CopyTable {...{ request, table, sorting }} />
      </div>
      {isRead && request.work.recipe.steps.length === 1 && (
        <p className="hint">
          If this looks right, pick a method above. To filter, total or join rows first, see Shape.{" "}
          {view.warnings.some(({ code }) => code === "item-lists")
            ? "For baskets of items, try Associate."
            : "To predict a number, try Predict, then Compare methods. For a class, such as yes or no, try Classify."}
        </p>
      )}
      {isShaped && summary?.kind === "note" && <Summary step={step} sentences={summary.detail ?? summary.sentences} />}
      {(isRead || isShaped) && <Warnings step={step} warnings={view.warnings} />}
      <Grid
        {...{ request, table, sorting }}
        showsNew={isShaped}
        onSort={setSorting}
        onRetype={isRead ? (column, type) => retype(step, column, type) : undefined}
        onMenu={(column, anchor) => setMenu({ column, anchor })}
      />
      {menu && (
        <ColumnMenu
          key={menu.column.name}
          {...menu}
          from={request.stepId}
          columns={view.columns}
          onClose={() => setMenu((now) => (now === menu ? undefined : now))}
        />
      )}
    </div>
  );
}
