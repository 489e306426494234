import { Refusal } from "../base/problems.ts";
import type { InnerControl, RunControl } from "../base/task.ts";
import { writeAll } from "../files/atomic.ts";
import { readOptions } from "../formats/options.ts";
import { readSource } from "../formats/read.ts";
import { readModel, withSource } from "../node/inputs.ts";
import { streamThrough } from "../node/streaming.ts";
import { optionsAmong, resolveOptions, type Unchecked } from "../options/resolve.ts";
import { lineageAfter } from "../pipeline/lineage.ts";
import { withPipeline } from "../pipeline/run.ts";
import type { Report } from "../report/report.ts";
import { createTable, type Table } from "../table/table.ts";
import { tryInDatabase } from "./database.ts";
import { type Invocation, lineageOptions, modelKey, textFlag } from "./options.ts";
import { announce, isTablePath, type Outputs, resolveOutputs, writeOutputs } from "./outputs.ts";
import { readSecondInput, secondInputs } from "./second-inputs.ts";
import { progressBar, tell } from "./terminal.ts";
import { unusedBy } from "./unused.ts";

function readInput(input: string, reading: Unchecked, control: InnerControl): Promise<Table> {
  return withSource(input, (source) => readSource(source, reading, control));
}

/** The method's own options, with the model and the further tables that they name read in. */
async function methodOptions(invocation: Invocation, control: RunControl): Promise<Unchecked> {
  const { method, model, flags } = invocation;
  const options = { ...optionsAmong(flags, method.options) };
  const key = modelKey(method);
  if (key !== undefined && model !== undefined)
    options[key] = await readModel(model, { sheet: textFlag(flags, "modelSheet") });
  const read = new Map<string, Table[]>();
  for (const second of secondInputs(invocation)) {
    const tableKey = second.key;
    const earlier = tableKey === "score" ? earlierModels(flags).scoreAfter : [];
    const table = await withLineage(earlier, await readSecondInput(second, control));
    read.set(tableKey, [...(read.get(tableKey) ?? []), table]);
  }
  for (const [tableKey, tables] of read)
    options[tableKey] = method.options[tableKey].value.isRepeated ? tables : tables[0];
  return options;
}

/** The table with the lineage of the stored transforms at `paths`. */
async function withLineage(paths: readonly string[], table: Table): Promise<Table> {
  const models = [];
  for (const path of paths) models.push(await readModel(path));
  return paths.length === 0 ? table : { ...table, lineage: lineageAfter(models) };
}

function earlierModels(flags: Unchecked): Record<keyof typeof lineageOptions, readonly string[]> {
  const { after: earlier = [], scoreAfter = [] } = resolveOptions(lineageOptions, optionsAmong(flags, lineageOptions));
  if (scoreAfter.length > 0 && flags.score === undefined)
    throw new Refusal("bad-option", "--score-after needs --score.", "scoreAfter");
  return { after: earlier, scoreAfter };
}

async function work(invocation: Invocation, outputs: Outputs, control: InnerControl): Promise<Report> {
  const { method, input, flags } = invocation;
  const { out = [], append, json } = outputs;
  const reading = { ...method.impliedReading?.(flags), ...optionsAmong(flags, readOptions) };
  const earlier = earlierModels(flags).after;
  const options = await methodOptions(invocation, control);
  // Check the options first, so that a mistake is found before a large file is read.
  resolveOptions(method.options, options);
  const inDatabase = await tryInDatabase({ method, input, flags, options, reading }, outputs, control);
  if (inDatabase) {
    await writeOutputs(inDatabase, outputs, control);
    return inDatabase.report;
  }
  const isOneCsv = !json && !append && out.length === 1 && /\.csv$/i.test(out[0]);
  if (method.startBatches && input !== undefined && isOneCsv && earlier.length === 0) {
    return streamThrough(method.startBatches, { input, output: out[0] }, { method: options, reading }, control);
  }
  const unusedAmong = earlier.length === 0 ? unusedBy(method, options, control.wantsNoTable === true) : undefined;
  const read = input === undefined ? createTable([], 0) : await readInput(input, reading, { ...control, unusedAmong });
  const table = await withLineage(earlier, read);
  const result = withPipeline(await method.execute(table, options, control), table);
  await writeOutputs(result, outputs, control);
  return result.report;
}

export async function run(invocation: Invocation, signal: AbortSignal): Promise<void> {
  const { model, input, flags } = invocation;
  const others = [
    model,
    ...secondInputs(invocation).map((second) => second.input),
    ...Object.values(earlierModels(flags)).flat(),
  ];
  const recipe =
    flags.saveRecipe === undefined ? undefined : await (await import("./save-recipe.ts")).planRecipe(invocation);
  const outputs = await resolveOutputs(flags, input, [...others, ...(recipe?.inputs ?? [])]);
  const bar = progressBar();
  const wantsNoTable = !outputs.out?.some(isTablePath);
  const control: InnerControl = { signal, onProgress: bar.show, threads: outputs.threads, wantsNoTable };
  const report = await work(invocation, outputs, control).finally(bar.clear);
  if (recipe) await writeAll([recipe.file], {});
  await announce(report, outputs);
  if (recipe) tell("", recipe.notice);
  if (recipe?.warning !== undefined) tell("Warning", recipe.warning);
}
