import { numbersWhere } from "../../base/arrays.ts";
import { commandName, msg } from "../../base/message.ts";
import { Refusal, sentencesOf, type Warning, warning } from "../../base/problems.ts";
import { counted, quoted } from "../../base/words.ts";
import {
  candidateColumns,
  type ChosenColumns,
  type ColumnChoice,
  type ColumnFacts,
  factsIn,
  informativeColumns,
  leftOut,
} from "../../learning/choose-inputs.ts";
import { droppedRows } from "../../learning/dropped-rows.ts";
import { isClusterNumbers, isMadeCode, isNamedLikeId } from "../../learning/identifiers.ts";
import { inputOptions } from "../../learning/options.ts";
import { scaleWarnings } from "../../learning/scales.ts";
import type { Features, Input } from "../../models/inputs.ts";
import { encode, type EncodedColumn, UnusableCells, usableRows } from "../../models/unusable.ts";
import { optional } from "../../options/option.ts";
import { locate } from "../../table/address.ts";
import { type Column, textAt } from "../../table/column.ts";
import { placeOf, type Table } from "../../table/table.ts";
import * as values from "../../options/values.ts";

export const clusterInputOptions = {
  inputs: optional(values.columns, {
    group: "Columns",
    isMain: true,
    help: "The columns by which records are alike or differ. Yes and no count as 1 and 0.",
    otherwise: "all number and boolean columns, less identifiers",
  }),
  exclude: inputOptions.exclude,
};

/** The numbers that records are clustered by. */
export interface ClusterData {
  readonly inputs: readonly Input[];
  readonly columns: readonly Column[];
  readonly features: Features;
  /** The rows that have every value. */
  readonly usable: Uint32Array;
  /** The usable rows that the clusters are fitted to. */
  readonly rows: Uint32Array;
  readonly warnings: readonly Warning[];
}

interface ClusterInputChoice extends ColumnChoice {
  readonly normalize: boolean;
  /** A column that only names the records. */
  readonly label?: string;
}

function refuseText(table: Table, column: Column): Refusal {
  const row = table.rowIds.findIndex((_, at) => !Number.isFinite(Number(textAt(column, at))));
  const sample = row < 0 ? "" : `, such as ${quoted(textAt(column, row) ?? "")} in ${locate(table, column, row)}`;
  const message = msg`Clustering needs numbers, but ${quoted(column.name)} in ${placeOf(table.source)} holds text${sample}. Leave it out of --inputs, or turn it into 0/1 columns first with "${commandName("transform dummies")}".`;
  return new Refusal("wrong-column-type", message, "inputs");
}

export function chooseClusterInputs(table: Table, choice: ClusterInputChoice, facts: ColumnFacts): ChosenColumns {
  const candidates = candidateColumns(table, choice, [choice.label]);
  if (choice.inputs) {
    const text = candidates.find(({ type }) => type === "text");
    if (text) throw refuseText(table, text);
    return { columns: candidates, warnings: [] };
  }
  // Codes are useless in distances too, so here a name like ID is enough.
  const isCode = (column: Column): boolean =>
    isNamedLikeId(column.name) || facts.neverRepeats(column) || facts.isKey(column);
  const { columns, warnings } = informativeColumns(
    candidates,
    facts,
    "An identifier or a code measures nothing",
    isCode,
  );
  const texts = columns.filter(({ type }) => type === "text");
  const dates = columns.filter(({ type }) => type === "date");
  const earlier = columns.filter(isClusterNumbers);
  const codes = columns.filter((column) => isMadeCode(column) && !earlier.includes(column));
  return {
    columns: columns.filter((column) => ![texts, codes, dates, earlier].some((unused) => unused.includes(column))),
    warnings: [
      ...warnings,
      ...leftOut(
        "text-left-out",
        [...texts, ...codes],
        msg`Clustering needs numbers. "${commandName("transform dummies")}" turns text into 0/1 columns.`,
      ),
      ...leftOut("date-left-out", dates, msg`To use a date, as a count of days, name it in --inputs.`),
      ...leftOut(
        "cluster-left-out",
        earlier,
        msg`It seems to come from an earlier run. To use it, name it in --inputs.`,
      ),
    ],
  };
}

function encodeColumn(column: Column): EncodedColumn {
  return encode({ name: column.name, type: column.type === "date" ? "date" : "number" }, column);
}

/** In fewer rows, values may well run 1, 2, 3 by chance. */
const LEAST_COUNTED_ROWS = 10;

function rowNumberWarnings(encoded: readonly EncodedColumn[]): Warning[] {
  const counter = encoded.find(({ values: cells }) => {
    return cells.length >= LEAST_COUNTED_ROWS && cells.every((value, row) => value === row + 1);
  });
  if (!counter) return [];
  const message = msg`${quoted(counter.input.name)} runs 1, 2, 3 and so on, yet it counts in the distances like any input. If it only numbers the rows, leave it out with --exclude.`;
  return [warning("row-number-input", message, { options: { exclude: [counter.input.name] } })];
}

function refuseTooFewRows(table: Table, encoded: readonly EncodedColumn[], count: number): Refusal {
  const gaps = new UnusableCells().add(table, encoded).describe();
  const advice = gaps
    ? msg`: ${gaps}. Fill the gaps with "${commandName("transform missing")}", or leave such a column out with --exclude`
    : "";
  const message = msg`Clustering takes at least 2 rows, and ${placeOf(table.source)} has ${counted(count, "row")} to work with${advice}.`;
  return new Refusal("too-few-rows", message);
}

/** Chooses and encodes the inputs. The choice depends only on the `fitted` rows. */
export function clusterDataOf(table: Table, choice: ClusterInputChoice, fitted: Uint32Array): ClusterData {
  if (fitted.length < 2) throw refuseTooFewRows(table, [], fitted.length);
  const chosen = chooseClusterInputs(table, choice, factsIn(table, fitted));
  const isFitted = new Uint8Array(table.rowCount);
  for (const row of fitted) isFitted[row] = 1;
  const rowsWith = (used: readonly EncodedColumn[]): Uint32Array =>
    numbersWhere(usableRows(used, table.rowCount), (row) => isFitted[row] === 1);

  const all = chosen.columns.map(encodeColumn);
  const complete = rowsWith(all);
  if (complete.length < 2) throw refuseTooFewRows(table, all, complete.length);
  const constant = all.filter(({ values: cells }) => {
    return choice.normalize && complete.every((row) => cells[row] === cells[complete[0]]);
  });
  const warnings = [
    ...chosen.warnings,
    ...leftOut(
      "constant-input",
      constant.map(({ column }) => column),
      msg`A constant column cannot be normalised, and sets no record apart. Name it in --exclude to be rid of this warning.`,
    ),
  ];
  const encoded = all.filter((one) => !constant.includes(one));
  if (encoded.length === 0) {
    const causes = sentencesOf(warnings);
    const message = msg`There is no column left in ${placeOf(table.source)} to cluster by: that takes numbers that vary.${causes}`;
    throw new Refusal("no-inputs", message, "inputs");
  }

  const [inputs, features] = [encoded.map(({ input }) => input), encoded.map(({ values: cells }) => cells)];
  const [usable, rows] = [usableRows(encoded, table.rowCount), rowsWith(encoded)];
  warnings.push(
    ...droppedRows(table, encoded, usable),
    ...(choice.inputs ? [] : rowNumberWarnings(encoded)),
    ...(choice.normalize ? [] : scaleWarnings(inputs, features, rows)),
  );
  return { inputs, columns: encoded.map(({ column }) => column), features, usable, rows, warnings };
}
