import { groupBy } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { foldName, indexOfName, namesOf, nearestNames } from "../../base/names.ts";
import { Refusal, type Warning, warning } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { sizeLimits } from "../../options/common.ts";
import { optional, required } from "../../options/option.ts";
import { TYPE_WORDS } from "../../options/resolve.ts";
import * as values from "../../options/values.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { columnsOf, tableSection } from "../../report/sections.ts";
import { type Column, holdsNothing } from "../../table/column.ts";
import { type ColumnPart, stackColumns, typesAmong } from "../../table/stack.ts";
import type { Table } from "../../table/table.ts";
import { checkSize, dataColumns, newTable, shapeFindings } from "./findings.ts";
import { withSharedSpelling } from "./shared-spelling.ts";
import { nameOf, warningsOfSecond } from "./second-table.ts";

const group = "Further tables";

/** A column of the result, with its part from each table. */
interface Stack {
  readonly name: string;
  readonly parts: ColumnPart[];
}

function stacksOf(tables: readonly Table[]): Stack[] {
  const stacks = new Map<string, Stack>();
  for (const [at, table] of tables.entries()) {
    const columns = dataColumns(table);
    const own = new Set(namesOf(columns));
    const free = [...stacks.keys()].filter((name) => !own.has(name));
    for (const column of columns) {
      const loose = stacks.has(column.name) ? -1 : indexOfName(free, column.name);
      const name = loose < 0 ? column.name : free.splice(loose, 1)[0];
      const stack = stacks.get(name) ?? { name, parts: tables.map(({ rowCount }) => ({ rowCount })) };
      stack.parts[at] = { column, rowCount: table.rowCount };
      stacks.set(name, stack);
    }
  }
  return [...stacks.values()];
}

function lackingWarnings(stacks: readonly Stack[], places: readonly string[]): Warning[] {
  return places.flatMap((place, at) => {
    const lacking = namesOf(stacks.filter(({ parts }) => !parts[at].column));
    if (lacking.length === 0) return [];
    const own = namesOf(stacks.filter(({ parts }) => parts[at].column && parts.some(({ column }) => !column)));
    const [guess] = lacking
      .slice(0, 20)
      .flatMap((name) =>
        nearestNames(own, name).map((near) => ` If its ${quoted(near)} is ${quoted(name)}, rename it first.`),
      );
    const message = `There is no column ${listed(lacking.map(quoted), { joiner: "or" })} in ${place}, so its rows are empty there.${guess ?? ""}`;
    return { code: "columns-differ", message };
  });
}

function typeWarnings({ name, parts }: Stack, places: readonly string[]): Warning[] {
  if (typesAmong(parts).length < 2) return [];
  const held = parts.flatMap(({ column }, at) =>
    column && !holdsNothing(column) ? { type: column.type, place: places[at] } : [],
  );
  const kinds = Array.from(
    groupBy(held, ({ type }) => type),
    ([type, some]) =>
      `${TYPE_WORDS[type]} in ${listed(
        some.map(({ place }) => place),
        { most: 3 },
      )}`,
  );
  const message = msg`${name} holds ${kinds.join(", but ")}, so it is now text, with each cell as it was typed. If that is wrong, read it as one type in every table, with --type.`;
  return [warning("types-differ", message)];
}

function repeatWarnings(tables: readonly Table[], places: readonly string[]): Warning[] {
  const isSame = (a: Table, b: Table): boolean =>
    a === b ||
    (a.source !== undefined &&
      !a.lineage &&
      !b.lineage &&
      a.rowCount === b.rowCount &&
      JSON.stringify(a.source) === JSON.stringify(b.source));
  const at = tables.findIndex((table, index) => tables.slice(0, index).some((other) => isSame(table, other)));
  return at < 0
    ? []
    : [
        {
          code: "table-repeated",
          message: `Two of the tables are ${places[at]}, with as many rows. If it is one file, its rows are there twice.`,
        },
      ];
}

function sourceColumn(name: string, tables: readonly Table[], taken: readonly string[]): Column {
  if (taken.some((other) => foldName(other) === foldName(name)))
    throw new Refusal(
      "name-taken",
      msg`There is a column ${quoted(name)} already. Give --source-column another name.`,
      "sourceColumn",
    );
  const labels = tables.map(({ source }, at) =>
    source ? [source.name, source.sheet ?? source.table ?? []].flat().join(", ") : `Table ${at + 1}`,
  );
  const levels = labels.map((label, at) => (labels.indexOf(label) < at ? `${label} (${at + 1})` : label));
  const codes = new Int32Array(tables.reduce((rows, { rowCount }) => rows + rowCount, 0));
  tables.reduce((start, { rowCount }, at) => (codes.fill(at, start, start + rowCount), start + rowCount), 0);
  return { name, type: "text", codes, levels };
}

export const append = defineMethod({
  command: "shape append",
  title: "Append rows",
  keywords: "stack combine union concatenate",
  purpose: "Put the rows of further tables under those of the first",
  examples: ["shape append example:orders --with example:new-orders --source-column File --out all.csv"],
  makesModel: false,
  rows: "new",
  options: {
    with: required(values.tables, {
      group,
      label: "Tables to append",
      help: "A table whose rows follow. Columns match by name. Repeat it for more.",
    }),
    sourceColumn: optional(values.text("NAME"), {
      group,
      isMain: true,
      help: "Add a column of this name that says which table each row came from.",
    }),
    ...sizeLimits,
  },
  async run(input, settings, control) {
    const [tables, pace] = [[input, ...settings.with], startStep(control, "Appending")];
    const places = tables.map((table, at) => nameOf(table, `table ${at + 1}`));
    const [stacks, rowCount] = [stacksOf(tables), tables.reduce((rows, table) => rows + table.rowCount, 0)];
    checkSize(rowCount, stacks.length, settings, "Filter the tables or drop columns first.");

    const [columns, respelled]: [Column[], Warning[]] = [[], []];
    const settled = new Set<Warning>();
    for (const { name, parts } of stacks) {
      const shared = withSharedSpelling(name, parts, places);
      respelled.push(...shared.warnings);
      for (const { at, code } of shared.settled)
        for (const one of tables[at].warnings)
          if (one.code === code && one.column === parts[at].column?.name) settled.add(one);
      await pace(columns.push({ ...stackColumns(name, shared.parts), reading: shared.reading }) / stacks.length);
    }
    if (settings.sourceColumn !== undefined) columns.push(sourceColumn(settings.sourceColumn, tables, namesOf(stacks)));

    const reading = tables.flatMap((table, at) => {
      const names = new Map(
        stacks.flatMap(({ name, parts }) => (parts[at].column ? [[parts[at].column.name, name] as const] : [])),
      );
      return warningsOfSecond(
        { ...table, warnings: table.warnings.filter((one) => !settled.has(one)) },
        places[at],
        names,
      );
    });
    const lines = tables.map((table, at) => ({
      table: places[at],
      rows: table.rowCount,
      columns: table.columns.length,
    }));
    const fields = { table: "Table", rows: ["Rows", "count"], columns: ["Columns", "count"] } as const;
    return shapeFindings(
      { rowCount },
      {
        title: "Appended rows",
        summary: [
          `The rows of ${counted(tables.length, "table")} stand one after the other: ${listed(lines.map(({ table, rows }) => `${counted(rows, "row")} of ${table}`))}.`,
        ],
        warnings: [
          ...reading,
          ...respelled,
          ...lackingWarnings(stacks, places),
          ...stacks.flatMap((stack) => typeWarnings(stack, places)),
          ...repeatWarnings(tables, places),
        ],
        // They are among the others, with their table's name.
        dismissedWarnings: input.warnings,
        sections: [tableSection({ id: "tables", title: "Tables" }, columnsOf(fields, lines))],
        table: newTable(columns, rowCount, reading),
        rowShape: "same",
        newCount: Number(settings.sourceColumn !== undefined),
      },
    );
  },
});
