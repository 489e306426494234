// The library that runs anywhere. Whatever is exported here is promised for good.

import type { RunControl } from "./base/task.ts";
import type { Exported } from "./export/export.ts";
import type { ExportOptions } from "./export/options.ts";
import type { ReadOptions } from "./formats/options.ts";
import { readSource } from "./formats/read.ts";
import { bytesSource } from "./formats/source.ts";
import { catalogue } from "./methods/catalogue.ts";
import type { NextOptions } from "./methods/forecast/next.ts";
import type { ScoreOptions } from "./methods/score.ts";
import type { Model } from "./models/model.ts";
import type { ModelResult, Result } from "./pipeline/run.ts";
import { createTable, type Table } from "./table/table.ts";

export { Refusal, type Warning } from "./base/problems.ts";
export type { Progress, RunControl } from "./base/task.ts";
export type { Exported, ExportOptions };
export type { ReadOptions } from "./formats/options.ts";
export type { ModelResult, Result } from "./pipeline/run.ts";
export type { Model } from "./models/model.ts";
export type { Recipe } from "./recipes/recipe.ts";
export type { Report, Section } from "./report/report.ts";
export type { Cell } from "./table/column.ts";
export { tableFromRecords, tableToRecords } from "./table/records.ts";
export type { Table } from "./table/table.ts";
export { sectionRows } from "./writers/plain.ts";

type Calls<Group> = { readonly [Name in keyof Group]: Group[Name] extends { call: infer Call } ? Call : never };

function callsOf<Group extends Record<string, { readonly call: unknown }>>(group: Group): Calls<Group> {
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the keys are the group's own
  return Object.fromEntries(Object.entries(group).map(([name, { call }]) => [name, call])) as Calls<Group>;
}

export const inspect = catalogue.inspect.call;
export const shape = callsOf(catalogue.shape);
export const sample = catalogue.sample.call;
export const partition = callsOf(catalogue.partition);
export const explore = callsOf(catalogue.explore);
export const transform = callsOf(catalogue.transform);
export const cluster = callsOf(catalogue.cluster);
export const predict = callsOf(catalogue.predict);
export const classify = callsOf(catalogue.classify);
export const forecast = {
  ...callsOf(catalogue.forecast),
  /** Forecasts again from a model, after taking in any newer observations in `table`. */
  next: (model: Model, table?: Table, options: NextOptions = {}, control: RunControl = {}): Promise<ModelResult> =>
    catalogue.forecast.next.call(table ?? createTable([], 0), { ...options, model }, control),
};
export const associate = catalogue.associate.call;

/** Applies a model to new records. The model may come straight from `JSON.parse`: it is checked here. */
export function score(
  model: Model,
  table: Table,
  options: ScoreOptions = {},
  control: RunControl = {},
): Promise<Result> {
  return catalogue.score.call(table, { ...options, model }, control);
}

/** A model as a workbook of formulas, a SELECT or a PMML document. */
export function exportModel(
  model: Model,
  options: ExportOptions & { readonly as: "formula" },
  control?: RunControl,
): Promise<Exported<Uint8Array<ArrayBuffer>>>;
export function exportModel(
  model: Model,
  options: ExportOptions & { readonly as: "sql" | "pmml" },
  control?: RunControl,
): Promise<Exported<string>>;
export function exportModel(model: Model, options: ExportOptions, control?: RunControl): Promise<Exported>;
export async function exportModel(model: Model, options: ExportOptions, control?: RunControl): Promise<Exported> {
  return (await import("./export/export.ts")).runExport(model, options, control);
}

/** Reads a table from a file's bytes, in any format, or from delimited or JSON text. `name` is for messages. */
export function parseTable(
  content: Uint8Array | ArrayBuffer | string,
  options: ReadOptions & { readonly name?: string } = {},
  control: RunControl = {},
): Promise<Table> {
  const { name = "the data", ...reading } = options;
  const bytes =
    typeof content === "string"
      ? new TextEncoder().encode(content)
      : ArrayBuffer.isView(content)
        ? content
        : new Uint8Array(content);
  return readSource(bytesSource(name, bytes), reading, control);
}
