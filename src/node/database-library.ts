import { Refusal } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import type { Database } from "../databases/connect.ts";
import { type IntoOptions, type keyOptions, shapeOptions } from "../databases/options.ts";
import type { DatabaseResult } from "../databases/pushdown/job.ts";
import { type ReadOptions, readOptions } from "../formats/options.ts";
import { kmeans, type kmeansOptions } from "../methods/cluster/kmeans.ts";
import { classify, predict } from "../methods/learners.ts";
import { sample, type sampleOptions } from "../methods/sample.ts";
import { score, type ScoreOptions } from "../methods/score.ts";
import { compute } from "../methods/shape/compute.ts";
import { filter } from "../methods/shape/filter.ts";
import { group } from "../methods/shape/group.ts";
import type { Model } from "../models/model.ts";
import type { WithCommon } from "../options/common.ts";
import type { RawOptions } from "../options/option.ts";
import { optionsAmong, type Unchecked } from "../options/resolve.ts";
import type { Method } from "../pipeline/method.ts";
import { withPipeline } from "../pipeline/run.ts";
import type { Report } from "../report/report.ts";
import type { Table } from "../table/table.ts";
import { databaseAt, readTable } from "./inputs.ts";

export function refuseNoDatabase(what: string, option?: string): Refusal {
  const message = `${what} needs a database as its input: a URL such as postgresql://USER@HOST/DATABASE, or an SQLite or Access file.`;
  return new Refusal("not-a-database", message, option);
}

async function runOn(
  method: Method,
  input: string,
  rawOptions: Unchecked,
  control: RunControl,
): Promise<DatabaseResult> {
  const database = await databaseAt(input);
  if (!database) throw refuseNoDatabase("This function");
  const [reading, options] = [true, false].map((isReading) =>
    Object.fromEntries(Object.entries(rawOptions).filter(([key]) => Object.hasOwn(readOptions, key) === isReading)),
  );
  const result = await (
    await import("../databases/run.ts")
  ).runInEngine({ method, database, options, reading }, control);
  const { key: _, ...own } = options;
  return result ?? method.execute(await readTable(input, reading, control), own, control);
}

type DatabaseReading = ReadOptions & RawOptions<typeof keyOptions>;

/** Draws a sample inside a database, so that only its rows are fetched. */
export async function sampleDatabase(
  input: string,
  options: RawOptions<WithCommon<typeof sampleOptions>> & DatabaseReading,
  control: RunControl = {},
): Promise<{ readonly report: Report; readonly table: Table }> {
  const { report, table } = await runOn(sample, input, options, control);
  if (!table) throw new Error("A sample has a table.");
  return { report, table };
}

/** Scores a table or a query, and writes the predictions to a column or a new table of the same database. */
export async function scoreInto(
  model: Model,
  input: string,
  options: ScoreOptions & IntoOptions & ReadOptions,
  control: RunControl = {},
): Promise<Report> {
  if (options.into === undefined && options.intoTable === undefined)
    throw new Refusal("option-needed", "Say where the predictions go, with into or intoTable.", "into");
  return (await runOn(score, input, { ...options, model }, control)).report;
}

interface Fits {
  "predict linear": RawOptions<typeof predict.linear.options>;
  "classify logistic": RawOptions<typeof classify.logistic.options>;
  "cluster kmeans": RawOptions<WithCommon<typeof kmeansOptions>>;
}

const FITS: Record<keyof Fits, Method> = {
  "predict linear": predict.linear,
  "classify logistic": classify.logistic,
  "cluster kmeans": kmeans,
};

/** Fits a model inside a database, as `--in-database` does. */
export async function fitInDatabase<Command extends keyof Fits>(
  command: Command,
  input: string,
  options: Fits[Command] & DatabaseReading,
  control: RunControl = {},
): Promise<{ readonly report: Report; readonly model: Model }> {
  if (!Object.hasOwn(FITS, command))
    throw new Refusal("bad-option", `Only these fit inside a database: ${Object.keys(FITS).join(", ")}.`);
  const { report, model } = await runOn(FITS[command], input, { ...options, inDatabase: true }, control);
  if (!model) throw new Error("A fit has a model.");
  return { report, model };
}

const SHAPES = { filter, compute, group };

type ShapeOptions<Verb extends keyof typeof SHAPES> = RawOptions<(typeof SHAPES)[Verb]["options"]> &
  RawOptions<typeof shapeOptions> &
  ReadOptions;

/** Filters, computes or groups inside a database, so that only the result is fetched. With `intoTable` it stays there. */
export async function shapeDatabase<Verb extends keyof typeof SHAPES>(
  verb: Verb,
  input: string,
  options: ShapeOptions<Verb>,
  control: RunControl = {},
): Promise<DatabaseResult> {
  if (!Object.hasOwn(SHAPES, verb))
    throw new Refusal("bad-option", `Only these shape inside a database: ${Object.keys(SHAPES).join(", ")}.`);
  const [method, given, database]: [Method, Unchecked, Database?] = [SHAPES[verb], options, await databaseAt(input)];
  if (!database) throw refuseNoDatabase("This function");
  const [reading, ofDatabase] = [optionsAmong(given, readOptions), optionsAmong(given, shapeOptions)];
  const isOwn = (key: string): boolean => key in method.options || !(key in reading || key in ofDatabase);
  const own = Object.fromEntries(Object.entries(given).filter(([key]) => isOwn(key)));
  const run = { database, reading, steps: [{ method, options: own }], options: ofDatabase, wantsRows: true };
  const result = await (await import("../databases/shape/run.ts")).shapeInDatabase(run, control);
  if (result) return result;
  const table = await readTable(input, reading, control);
  return withPipeline(await method.execute(table, own, control), table);
}
