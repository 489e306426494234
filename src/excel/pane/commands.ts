import { Refusal } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { sum } from "../../numeric/statistics.ts";
import { fileOf } from "../../recipes/recipe.ts";
import { areaAddress, cellAddress } from "../../table/address.ts";
import { askByName } from "../../workbench/engine/client.ts";
import type { StepRequest } from "../../workbench/engine/work.ts";
import { notify, track } from "../../workbench/browser/tasks.ts";
import { titleOf } from "../../workbench/project/methods.ts";
import { overwrite, readFormer, writeBeside } from "../office/edits.ts";
import { describeWorkbook, readPlace } from "../office/read.ts";
import { addSheets, forgetUnfinished, removeUnfinished, unfinishedSheets } from "../office/sheets.ts";
import { lineOf } from "../plan/lineage.ts";
import type { planners } from "../plan/planners.ts";
import type { SheetRange } from "../plan/snapshot.ts";
import { askUser } from "./dialogs.tsx";

type Planners = typeof planners;

function plan<P extends keyof Planners>(
  planner: P,
  request: Parameters<Planners[P]>[0],
  control: RunControl,
): Promise<Awaited<ReturnType<Planners[P]>>> {
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the worker answers with what the planner gives
  return askByName(planner, request, control) as Promise<Awaited<ReturnType<Planners[P]>>>;
}

/** After a sort or an edit, results would land in the wrong rows. */
async function checkUnchanged(
  request: StepRequest,
  place: SheetRange,
  from1904: boolean,
  control: RunControl,
): Promise<void> {
  const [file = ""] = lineOf(request).flatMap((step) => fileOf(step) ?? []);
  const stored = request.work.files.get(file)?.blob ?? new Blob();
  const now = await readPlace(place, from1904, startStep(control, "Checking the sheet"));
  const cell = await plan("firstChange", { stored, now, place }, control);
  if (cell === undefined) return;
  const message = `The sheet ${quoted(place.sheet)} has changed since it was read, first in ${cell}, so nothing was written. Select the step that read it, and choose From Excel to read it again.`;
  throw new Refusal("sheet-changed", message);
}

export function writeReport(request: StepRequest): Promise<void> {
  return track("Writing the report", async (control) => {
    const sheets = await plan("sheets", { ...request, ...(await describeWorkbook()) }, control);
    await addSheets(sheets, control);
    notify(`Added ${counted(sheets.length, "sheet")}, starting with ${quoted(sheets[0].name)}.`);
  });
}

export function writeTable(request: StepRequest): Promise<void> {
  return track("Writing the table", async (control) => {
    const title = titleOf(lineOf(request)[0]);
    const sheets = await plan("table", { ...request, ...(await describeWorkbook()), title }, control);
    await addSheets(sheets, control);
    notify(`Wrote the table to ${listed(sheets.map(({ name }) => quoted(name)))}.`);
  });
}

export function writeColumns(request: StepRequest): Promise<void> {
  return track("Writing beside the data", async (control) => {
    const workbook = await describeWorkbook();
    const columns = await plan("newColumns", { ...request, ...workbook }, control);
    await checkUnchanged(request, columns.place, workbook.from1904, control);
    const area = await writeBeside(columns, startStep(control, "Writing beside the data"));
    notify(`Wrote ${listed(columns.names)} in ${areaAddress(area)} of the sheet ${quoted(columns.place.sheet)}.`);
  });
}

export async function fillInPlace(request: StepRequest): Promise<void> {
  const workbook = await describeWorkbook();
  const fills = await track("Finding the gaps", (control) => plan("fills", { ...request, ...workbook }, control));
  const { place, blocks, rowsLeftOut } = fills;
  const kept = rowsLeftOut > 0 ? ` The sheet keeps the ${counted(rowsLeftOut, "row")} that the steps leave out.` : "";
  if (blocks.length === 0) return notify(`This step fills no cell.${kept}`);

  const former = await track("Checking", (control) => readFormer(fills, startStep(control, "Checking the sheet")));
  const formulaCount = sum(former.map((one) => one.formulaCount));
  const formulas = formulaCount > 0 ? ` That replaces ${counted(formulaCount, "formula")}.` : "";
  const first = blocks.slice(0, 5).map(({ top, left }) => cellAddress(top, left));
  const cells = `${counted(blocks.length, "cell")} of the sheet ${quoted(place.sheet)}`;
  const question = `Fill ${cells} (${listed(first, { total: blocks.length })})?${formulas}${kept} Excel may not be able to undo this.`;
  if (!(await askUser(question, "Fill them"))) return;

  // The sheet can be edited while the question is open, so it is checked after the answer.
  await track("Filling the gaps", async (control) => {
    await checkUnchanged(request, place, workbook.from1904, control);
    const pace = startStep(control, "Filling the gaps");
    await overwrite(fills, await readFormer(fills, pace), pace);
  });
  notify(`Filled ${cells}.`);
}

export async function offerToRemoveUnfinished(): Promise<void> {
  const names = await unfinishedSheets();
  const question = `The pane was closed while it wrote a report. Remove the unfinished ${names.length === 1 ? "sheet" : "sheets"} ${listed(names.map(quoted), { most: names.length })}?`;
  await (names.length > 0 && (await askUser(question, "Remove")) ? removeUnfinished() : forgetUnfinished());
}
