import { Refusal } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { checkWritable, writeAll } from "../files/atomic.ts";
import { checkNotAnInput, identityOf } from "../files/identity.ts";
import type { Model } from "../models/model.ts";
import { isFile } from "../node/inputs.ts";
import {
  appendOutput,
  checkAppendable,
  endingOf,
  modelOutput,
  REPORT_ENDINGS,
  reportOutput,
  TABLE_ENDINGS,
  tableOutput,
} from "../node/outputs.ts";
import type { Resolved } from "../options/option.ts";
import { optionsAmong, resolveOptions, type Unchecked } from "../options/resolve.ts";
import type { Report } from "../report/report.ts";
import type { Table } from "../table/table.ts";
import { jsonPieces } from "../writers/json.ts";
import { terminalText } from "../writers/terminal.ts";
import { outputOptions } from "./options.ts";
import { endOnSignal } from "./signals.ts";
import { hasColors, print, tell, widthFor } from "./terminal.ts";

export interface Outputs extends Resolved<typeof outputOptions> {
  /** The workbook that the report is added to. */
  readonly workbook?: string;
}

export const isTablePath = (path: string): boolean => /\.(csv|parquet)$/i.test(path);

/** Checks the outputs before any work is done. `others` are further inputs, which must not be overwritten. */
export async function resolveOutputs(
  flags: Unchecked,
  input: string | undefined,
  others: readonly (string | undefined)[],
): Promise<Outputs> {
  const outputs = resolveOptions(outputOptions, optionsAmong(flags, outputOptions));
  const { out = [], saveModel, saveRecipe, append, chart } = outputs;
  const endings = out.map((path) => endingOf(path, [...REPORT_ENDINGS, ...TABLE_ENDINGS]));
  if (chart !== undefined && !endings.includes(".svg") && !endings.includes(".png")) {
    throw new Refusal(
      "bad-option",
      "--chart chooses what a picture shows, so it needs --out with a .svg or .png file.",
      "chart",
    );
  }
  const written = new Set<string>();
  for (const path of [...out, saveModel, saveRecipe].filter((one) => one !== undefined)) {
    const identity = await identityOf(path);
    await checkNotAnInput(path, [input, ...others]);
    if (written.has(identity))
      throw new Refusal("conflicting-options", `${path} is named twice as an output. Give each its own name.`, "out");
    written.add(identity);
    await checkWritable(path);
  }
  if (!append) return outputs;
  if (!isFile(input))
    throw new Refusal(
      "cannot-append",
      "--append adds sheets to the input, which must be an xlsx or xlsm file. Use --out report.xlsx.",
      "append",
    );
  await checkAppendable(input);
  await checkWritable(input);
  return { ...outputs, workbook: input };
}

export async function writeOutputs(
  { report, table, model }: { readonly report: Report; readonly table?: Table; readonly model?: Model },
  { out = [], saveModel, workbook, chart }: Outputs,
  control: RunControl,
): Promise<void> {
  const files = out.map((path) => {
    if (!isTablePath(path)) return reportOutput(path, report, chart);
    if (table) return tableOutput(path, table);
    throw new Refusal("bad-option", `This run makes no table to write to ${path}. Leave that --out out.`, "out");
  });
  if (saveModel !== undefined && !model) {
    const reason = table?.lineage?.steps.at(-1)?.uncarried?.reason;
    const message = `This run makes no model to save${reason === undefined ? "" : `: ${reason}`}. Leave --save-model out.`;
    throw new Refusal("bad-option", message, "saveModel");
  }
  if (saveModel !== undefined && model) files.push(modelOutput(saveModel, model));
  if (workbook !== undefined) files.push(appendOutput(workbook, report));
  await writeAll(files, control);
}

/** Prints the report, its warnings, and what was written. */
export async function announce(report: Report, { json, out = [], saveModel, workbook }: Outputs): Promise<void> {
  // Nothing is left to tidy, and a reader such as `less` may keep us waiting.
  endOnSignal();
  const { stdout } = process;
  await print(
    json ? jsonPieces(report) : [terminalText(report, { width: widthFor(stdout), isColored: hasColors(stdout) })],
  );
  for (const { message } of report.warnings) tell("Warning", message);
  for (const path of [...out, saveModel]) if (path !== undefined) tell("", `Wrote ${path}`);
  if (workbook !== undefined) tell("", `Added the report's sheets to ${workbook}`);
}
