import { type RunControl, startStep } from "../base/task.ts";
import type { Metrics } from "../learning/outcome.ts";
import type { Model } from "../models/model.ts";
import type { Options, Resolved } from "../options/option.ts";
import { optionsAmong, resolveOptions, type Unchecked } from "../options/resolve.ts";
import type { Report } from "../report/report.ts";
import { summaryOf, summarySection } from "../report/sections.ts";
import type { Table } from "../table/table.ts";
import { assembleReport } from "./assemble.ts";
import { carry, pipelineSummary } from "./carry.ts";
import type { Findings } from "./findings.ts";
import { lineageOf } from "./lineage.ts";
import { rememberRun } from "./replay.ts";
import { withNewLineage, withReshaping } from "./reshaping.ts";
import { withNewRecords } from "./scoring/new-records.ts";
import { scoringOptions } from "./scoring/options.ts";
import { scoreTable } from "./scoring/start.ts";
import { spellingsIn, withSpellings } from "./spellings.ts";

export interface Result {
  readonly report: Report;
  readonly table: Table;
}

export interface ModelResult<M extends Model = Model> extends Result {
  /** Takes records in the form of the table that it was fitted to. */
  readonly model: M;
  /** The model with the steps that led to that table. Takes records as they were read. */
  readonly pipeline: Model;
}

/** What any method gives. */
export interface RunResult extends Result, Partial<Omit<ModelResult, keyof Result>> {
  readonly metrics?: Metrics<unknown>;
}

type RowsMade = "keeps" | "selects" | "new";

export interface Runnable<O extends Options> {
  readonly command: string;
  readonly options: O;
  /**
   * Whether the output has all the input's records, a subset, or records of another kind (which start a new lineage).
   */
  readonly rows: RowsMade | ((rawOptions: Unchecked) => RowsMade);
  readonly run: (
    table: Table,
    options: Resolved<O>,
    control: RunControl,
    rawOptions: Unchecked,
  ) => Promise<Findings> | Findings;
}

export const startsTable = ({ rows }: Pick<Runnable<Options>, "rows">, rawOptions: Unchecked): boolean =>
  (typeof rows === "function" ? rows(rawOptions) : rows) === "new";

function withStep(
  input: Table,
  { table, model, transforms = [], uncarried }: Findings,
  method: string,
  options: Unchecked,
): Table {
  if (table === input && transforms.length === 0) return table;
  const [lineage, step] = [lineageOf(input), { method, options, model, transforms, ...(uncarried && { uncarried }) }];
  return { ...table, lineage: { ...lineage, steps: [...lineage.steps, step] } };
}

/** Runs a method on a table. The library, the command line, recipes and the workbench all come here. */
export async function runMethod<O extends Options>(
  method: Runnable<O>,
  table: Table,
  rawOptions: Unchecked,
  control: RunControl,
): Promise<RunResult> {
  control.signal?.throwIfAborted();
  const resolved = resolveOptions(method.options, rawOptions, table);
  const found = await method.run(table, resolved, control, rawOptions);
  // A short method may never have yielded, and a cancel would then go unheard.
  await startStep(control, "Making the report")();
  const own = {
    ...found,
    model:
      found.model &&
      withSpellings(withReshaping(found.model, table), [...(found.model.spellings ?? []), ...spellingsIn(table)]),
  };
  const { model, metrics } = own;
  const carried = model && carry(model, lineageOf(table));
  let findings: Findings = {
    ...own,
    warnings: [...own.warnings, ...(carried?.warnings ?? [])],
    table: startsTable(method, rawOptions)
      ? withNewLineage(table, own, method.command)
      : withStep(table, own, method.command, rawOptions),
  };
  rememberRun(method, { input: table, output: findings.table }, resolved);

  if (carried && rawOptions.score !== undefined) {
    const { score: records, ...rules } = resolveOptions(scoringOptions, optionsAmong(rawOptions, scoringOptions));
    if (records) {
      const scoring = await scoreTable(carried.pipeline, records, rules, control);
      const scored = withStep(records, scoring, "score", { ...rules, model: carried.pipeline });
      findings = withNewRecords(findings, { ...scoring, table: scored }, records);
    }
  }
  return {
    report: assembleReport(method, { given: rawOptions, resolved }, table, findings),
    table: findings.table,
    ...(carried && { model, pipeline: carried.pipeline }),
    ...(metrics && { metrics }),
  };
}

/** A result as recipes and the command line store it: the pipeline is the model, in the report too. */
export function withPipeline(
  { report, table, pipeline }: RunResult,
  input: Table,
): Result & { readonly model?: Model } {
  if (!pipeline) return { report, table };
  const sections = report.sections.with(
    0,
    summarySection([...summaryOf(report), ...pipelineSummary(pipeline, lineageOf(input))]),
  );
  return { report: { ...report, sections, model: pipeline }, table, model: pipeline };
}
