import { apportion, drawRows } from "../algorithms/sampling.ts";
import { indexesWhere } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import { startStep } from "../base/task.ts";
import { counted, groupThousands, percentage, quoted, roughly } from "../base/words.ts";
import { Random } from "../numeric/random.ts";
import { sum } from "../numeric/statistics.ts";
import { defaulted, optional, type Resolved } from "../options/option.ts";
import type { Findings } from "../pipeline/findings.ts";
import { defineMethod } from "../pipeline/method.ts";
import type { Section } from "../report/report.ts";
import { columnsOf, dataSection, factsSection, tableSection } from "../report/sections.ts";
import { categoriesOf, type Level, levelIndexes, levelLabels } from "../table/categories.ts";
import { type Column, columnLength } from "../table/column.ts";
import { getColumn, placeOf, type Table, takeRows } from "../table/table.ts";
import * as values from "../options/values.ts";

const group = "Sample";

export const sampleOptions = {
  size: optional(values.countOrShare("a whole number of 1 or more, or a share such as 0.1 or 10%"), {
    group,
    isMain: true,
    help: "How many records to draw, or what share of them.",
    otherwise: msg`required, unless there is --per-stratum`,
  }),
  replace: defaulted(values.onOff, false, { group, help: "Put each record back, so that it can be drawn again." }),
  strata: optional(values.column(), {
    group,
    isMain: true,
    help: "Draw from each of this column's values in proportion, and at least one from each.",
  }),
  perStratum: optional(values.either(values.wholeNumber(1), values.choice("smallest")), {
    group,
    help: "Draw this many from every stratum instead, or as many as the smallest has.",
    when: { option: "strata" },
  }),
  inputs: optional(values.columns, { group: "Columns", help: "The columns to keep.", otherwise: "all" }),
};

type SampleSettings = Resolved<typeof sampleOptions>;

type Population = Pick<Table, "columns" | "rowCount" | "source">;

export interface Stratum {
  readonly level: Level;
  readonly label: string;
  readonly size: number;
}

export const MISSING = "(missing)";
const MOST_CELLS = 250_000_000;

/** Records with an empty cell form a stratum of their own, the last. */
function strataOf(column: Column): (Stratum & { readonly rows: Uint32Array })[] {
  const all = indexesWhere(columnLength(column));
  const categories = categoriesOf(column, all);
  const labels = [...levelLabels(categories), MISSING];
  const stratumOf = levelIndexes(categories, column).map((level) => (level >= 0 ? level : labels.length - 1));
  const left = new Uint32Array(labels.length);
  for (const stratum of stratumOf) left[stratum]++;
  const rows = Array.from(left, (size) => new Uint32Array(size));
  for (const row of all) rows[stratumOf[row]][--left[stratumOf[row]]] = row;
  return labels
    .map((label, at) => ({ level: categories.levels.at(at) ?? MISSING, label, size: rows[at].length, rows: rows[at] }))
    .filter((stratum) => stratum.rows.length > 0);
}

function totalSize(table: Population, { size, replace, strata }: SampleSettings): number {
  if (size === undefined) {
    const message = msg`--size is needed: how many records to draw, as in --size 100 or --size 10%.${strata === undefined ? "" : msg` Or draw equally from each stratum with --per-stratum.`}`;
    throw new Refusal("option-needed", message, "size");
  }
  const amount = typeof size === "number" ? size : Number.parseFloat(size) / 100;
  const total = typeof size === "number" && size >= 1 ? size : Math.max(1, Math.round(table.rowCount * amount));
  if (replace || total <= table.rowCount) return total;
  const message = msg`${counted(total, "record")} cannot be drawn from the ${roughly(table.rowCount)} in ${placeOf(table.source)}. Lower --size, or let records be drawn again with --replace.`;
  throw new Refusal("too-few-rows", message, "size");
}

function equalSizes(strata: readonly Stratum[], wanted: number | "smallest", settings: SampleSettings): number[] {
  if (settings.size !== undefined)
    throw new Refusal("conflicting-options", msg`Give either --size or --per-stratum, not both.`, "size");
  const smallest = strata.reduce((least, stratum) => (stratum.size < least.size ? stratum : least));
  const most = smallest.size;
  const size = wanted === "smallest" ? most : wanted;
  if (settings.replace || size <= most) return strata.map(() => size);
  const message = msg`The smallest stratum, ${quoted(smallest.label)}, has only ${counted(most, "record")}. Lower --per-stratum to ${most}, or let records be drawn again with --replace.`;
  throw new Refusal("too-few-rows", message, "perStratum");
}

function sizesOf(table: Population, strata: readonly Stratum[], settings: SampleSettings, random: Random): number[] {
  if (settings.perStratum !== undefined) return equalSizes(strata, settings.perStratum, settings);
  const total = totalSize(table, settings);
  if (total >= strata.length)
    return apportion(
      strata.map(({ size }) => size),
      total,
      random,
    );
  const message = msg`There are ${counted(strata.length, "stratum", "strata")} in ${placeOf(table.source)}, and each gives at least one record. Raise --size to ${strata.length} or more, or choose --strata with fewer values.`;
  throw new Refusal("too-many-strata", message, "size");
}

function strataSection(name: string, strata: readonly Stratum[], sizes: readonly number[]): Section {
  const [records, sampled] = [sum(strata.map(({ size }) => size)), sum(sizes)];
  const fields = {
    stratum: [name, "given"],
    records: ["Records", "count"],
    share: ["Share of records", "share"],
    sampled: ["Sampled", "count"],
    sampledShare: ["Share of sample", "share"],
    weight: "Weight",
  } as const;
  const lines = strata.map(({ level, size: length }, at) => ({
    stratum: level,
    records: length,
    share: length / records,
    sampled: sizes[at],
    sampledShare: sizes[at] / sampled,
    weight: length / sizes[at],
  }));
  const caption = "The weight is how many records each sampled one stands for.";
  return tableSection({ id: "strata", title: "Strata", caption }, columnsOf(fields, lines));
}

function strataSentence({ strata: name, perStratum }: SampleSettings, sizes: readonly number[]): string[] {
  if (name === undefined) return [];
  const strata = `the ${counted(sizes.length, "stratum", "strata")} of ${name}`;
  return perStratum === undefined
    ? [`Each of ${strata} has its share of the sample, and at least one record.`]
    : [`Each of ${strata} gave ${counted(sizes[0], "record")}, whatever its size.`];
}

/** How many records to draw from each stratum. */
export function planSample(
  table: Population,
  strata: readonly Stratum[],
  settings: SampleSettings,
  random: Random,
): number[] {
  if (table.rowCount === 0)
    throw new Refusal("too-few-rows", `There are no rows to draw from in ${placeOf(table.source)}.`);
  if (settings.perStratum !== undefined && settings.strata === undefined)
    throw new Refusal("option-needed", msg`--per-stratum needs --strata, the column that holds the strata.`, "strata");
  const sizes = sizesOf(table, strata, settings, random);
  const total = sum(sizes);
  if (total <= table.rowCount || total * (table.columns.length + 1) <= MOST_CELLS) return sizes;
  const message = msg`A sample of ${counted(total, "record")} would pass the limit of ${groupThousands(String(MOST_CELLS))} cells. Draw fewer, or keep fewer columns with --inputs.`;
  throw new Refusal("too-large", message, "size");
}

/** `rows` are those of the table that were drawn, in order. */
export function describeSample(
  table: Table,
  rows: Uint32Array,
  strata: readonly Stratum[],
  sizes: readonly number[],
  settings: SampleSettings,
): Findings {
  const [drawn, total, records] = [takeRows(table, rows), rows.length, sum(strata.map(({ size }) => size))];
  const distinct = rows.filter((row, at) => at === 0 || row !== rows[at - 1]).length;
  const how = settings.replace ? `with replacement: ${roughly(distinct)} of them are different` : "without replacement";
  return {
    title: settings.strata === undefined ? "Simple random sample" : "Stratified random sample",
    summary: [
      `The sample has ${counted(total, "record")} from ${roughly(records)} (${percentage(total / records)}), drawn at random ${how}.`,
      ...strataSentence(settings, sizes),
    ],
    warnings: [],
    sections: [
      factsSection(
        { id: "sample", title: "Sample" },
        { records: ["Records", "count"], sampled: ["Sampled", "count"], distinct: ["Different records", "count"] },
        { records, sampled: total, distinct },
      ),
      ...(settings.strata === undefined ? [] : [strataSection(settings.strata, strata, sizes)]),
      { ...dataSection(drawn), title: "Sampled records" },
    ],
    table: drawn,
  };
}

export const sample = defineMethod({
  command: "sample",
  title: "Random sample",
  purpose: "Draw records at random, from all or stratum by stratum",
  examples: [
    "sample example:customers --size 100 --strata Region --out sample.csv",
    "sample example:customers --strata Responded --per-stratum smallest",
  ],
  makesModel: false,
  rows: "selects",
  options: sampleOptions,
  async run(table, settings, control) {
    const pace = startStep(control, "Drawing rows");
    const strata =
      settings.strata === undefined
        ? [{ level: "", label: "", size: table.rowCount, rows: indexesWhere(table.rowCount) }]
        : strataOf(getColumn(table, settings.strata));
    const random = new Random(settings.seed);
    const columns = settings.inputs?.map((name) => getColumn(table, name)) ?? table.columns;
    const sizes = planSample({ ...table, columns }, strata, settings, random);
    const rows = new Uint32Array(sum(sizes));
    let filled = 0;
    for (const [at, stratum] of strata.entries()) {
      rows.set(drawRows(stratum.rows, sizes[at], settings.replace, random), filled);
      filled += sizes[at];
      await pace(filled / rows.length);
    }
    return describeSample({ ...table, columns }, rows.toSorted(), strata, sizes, settings);
  },
});
