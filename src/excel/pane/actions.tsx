import { type ReactNode, useEffect, useRef } from "react";
import { useView } from "../../workbench/engine/use-view.ts";
import type { StepRequest } from "../../workbench/engine/work.ts";
import { isLive, isShapeStep } from "../../workbench/project/methods.ts";
import type { ResultProps } from "../../workbench/project/host.ts";
import { Store, useStore } from "../../workbench/browser/store.ts";
import { showFailure } from "../../workbench/browser/tasks.ts";
import { canFillInPlace, hasSheetRows, lineOf } from "../plan/lineage.ts";
import { fillInPlace, writeColumns, writeReport, writeTable } from "./commands.ts";

/** Two writes at once could take the same names or cells. */
const isWriting = new Store(false);

/** What can be written to the workbook from a result. */
export function ResultActions({ step, view, request }: ResultProps): ReactNode {
  const [isBusy, bar] = [useStore(isWriting), useRef<HTMLDivElement>(null)];
  const { view: input } = useView(request.work, lineOf(request).at(1)?.id);
  // In a narrow pane the result is under its form, out of sight.
  const scrolls = !isLive(step);
  useEffect(() => {
    if (scrolls) bar.current?.parentElement?.scrollIntoView({ block: "start" });
  }, [view, scrolls]);

  const isFromSheet = view.source?.sheet !== undefined && hasSheetRows(request);
  const old = new Set(input?.columns.map(({ name }) => name));
  const isRenaming = "method" in step && step.method === "shape columns";
  const addsColumns = !isRenaming && input !== undefined && view.columns.some(({ name }) => !old.has(name));
  const offer = (label: string, write: (request: StepRequest) => Promise<void>): ReactNode => {
    const start = (): void => {
      isWriting.set(true);
      void write(request)
        .catch(showFailure)
        .finally(() => isWriting.set(false));
    };
    return (
      <button type="button" disabled={isBusy} onClick={start}>
        {label}
      </button>
    );
  };
  return (
    <div ref={bar} className="to-excel" role="group" aria-label="Write to Excel">
      {isFromSheet && canFillInPlace(request) && offer("Fill the gaps in place…", fillInPlace)}
      {isFromSheet && addsColumns && offer("Write beside the data", writeColumns)}
      {isShapeStep(step) && offer("Table to a new sheet", writeTable)}
      {view.sections.length > 0 && offer("Report to new sheets", writeReport)}
    </div>
  );
}
