import { Refusal } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import type { Step } from "../../recipes/recipe.ts";
import type { Table } from "../../table/table.ts";
import { resultOf } from "../../workbench/engine/results.ts";
import type { Context } from "../../workbench/engine/services.ts";
import { blobSource } from "../../workbench/engine/sources.ts";
import type { StepRequest } from "../../workbench/engine/work.ts";
import { filledCells, type Fills, type NewColumns, newColumns } from "./edits.ts";
import { lineOf } from "./lineage.ts";
import type { Destination, SheetPlan } from "./sheets.ts";
import { firstDifference, type SheetRange } from "./snapshot.ts";

type Request = StepRequest & Destination;

/** The table of the step at that position in the chain from the requested one back to the data. */
async function tableAt(request: Request, position: number, context: Context): Promise<Table> {
  const step: Step | undefined = lineOf(request).at(position);
  const table = step && (await resultOf({ work: request.work, stepId: step.id }, context)).table;
  if (!table) throw new Refusal("nothing-to-write", "This step makes no table.");
  return table;
}

/** What the pane can ask of the worker, beyond what the workbench can. None of it touches Excel. */
export const planners = {
  async sheets(request: Request, context: Context): Promise<SheetPlan[]> {
    const [{ report }, { planSheets }] = await Promise.all([resultOf(request, context), import("./sheets.ts")]);
    if (!report) throw new Refusal("nothing-to-write", "This step makes no report.");
    return planSheets(report, request, context.rasterize, startStep(context, "Laying out the sheets"));
  },

  async table(request: Request & { title: string }, context: Context): Promise<SheetPlan[]> {
    const [table, { planTable }] = await Promise.all([tableAt(request, 0, context), import("./sheets.ts")]);
    return planTable(request.title, table, request, context.rasterize, startStep(context, "Laying out the sheet"));
  },

  newColumns: async (request: Request, context: Context): Promise<NewColumns> =>
    newColumns(await tableAt(request, 1, context), await tableAt(request, 0, context), request.from1904),

  fills: async (request: Request, context: Context): Promise<Fills> =>
    filledCells(await tableAt(request, -1, context), await tableAt(request, 0, context), request.from1904),

  firstChange: (
    { stored, now, place }: { stored: Blob; now: Blob; place: SheetRange },
    context: Context,
  ): Promise<string | undefined> =>
    firstDifference(
      [blobSource("the data", stored), blobSource("the sheet", now)],
      place,
      startStep(context, "Checking the sheet"),
    ),
};
