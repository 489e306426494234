import { msg } from "../../base/message.ts";
import { foldName, namesOf, suggestNames } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import { listed, quoted } from "../../base/words.ts";
import { specOf } from "../../models/inputs.ts";
import { readPair, splitPairs } from "../../models/matching.ts";
import { MODEL_STAMP } from "../../models/parts.ts";
import type { RenameModel } from "../../models/transforms/rename.ts";
import { optional } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { Column } from "../../table/column.ts";
import { columnNames, getColumn, type Source, type Table } from "../../table/table.ts";
import { shapeFindings, warningsFor } from "./findings.ts";

const hints = { group: "Columns", isMain: true };

const options = {
  keep: optional(values.columns, { ...hints, help: "The columns to keep, in this order.", otherwise: "all" }),
  drop: optional(values.columns, { ...hints, help: "The columns to leave out." }),
  rename: optional(
    { ...values.texts("OLD=NEW"), keyedBy: "column" },
    { ...hints, help: "Give a column another name. Repeat it for more." },
  ),
};

function newNames(table: Table, kept: readonly Column[], entries: readonly string[]): Map<string, string> {
  const [names, renamed] = [columnNames(table), new Map<string, string>()];
  for (const pair of entries.flatMap((entry) => splitPairs(entry, names))) {
    const refuse = (fault: string): Refusal => new Refusal("bad-option", msg`--rename ${fault}`, "rename");
    const [at, typed] = readPair(pair, names) ?? [];
    if (at === undefined || typed === undefined) {
      if (!pair.includes("=")) throw refuse(`takes OLD=NEW, and ${quoted(pair)} has no = in it.`);
      const [old] = pair.split("=");
      throw new Refusal(
        "no-such-column",
        `There is no column ${quoted(old)} to rename. ${suggestNames(names, old, "columns")}`,
        "rename",
      );
    }
    if (typed.trim() === "") throw refuse(`gives ${quoted(names[at])} no new name.`);
    if (renamed.has(names[at])) throw refuse(`names ${quoted(names[at])} twice.`);
    if (!kept.includes(table.columns[at]))
      throw refuse(`names ${quoted(names[at])}, which is not among the columns kept.`);
    renamed.set(names[at], typed.trim());
  }
  const all = new Map(kept.map(({ name }) => [name, renamed.get(name) ?? name]));
  for (const [old, name] of renamed) {
    const [other] = [...all].find(([from, to]) => from !== old && foldName(to) === foldName(name)) ?? [];
    if (other === undefined) continue;
    const message = `${quoted(old)} and ${quoted(other)} would both be called ${quoted(name)}. Choose another name, or drop one of them.`;
    throw new Refusal("name-taken", message, "rename");
  }
  return all;
}

function sourceWith(source: Source, names: ReadonlyMap<string, string>): Source {
  const primaryKey = source.primaryKey?.flatMap((name) => names.get(name) ?? []);
  const isWhole = primaryKey?.length === source.primaryKey?.length;
  return { ...source, headings: source.headings && [...names.values()], primaryKey: isWhole ? primaryKey : undefined };
}

export const columns = defineMethod({
  command: "shape columns",
  title: "Choose columns",
  keywords: "keep drop remove delete rename reorder select",
  purpose: "Keep, drop, reorder or rename columns",
  examples: ['shape columns example:orders --drop Status --rename "Unit price=Price" --out orders.csv'],
  makesModel: true,
  rows: "keeps",
  options,
  run(input, { keep, drop = [], rename = [] }) {
    if (!keep && drop.length + rename.length === 0)
      throw new Refusal(
        "option-needed",
        msg`Say what to do with the columns: give --keep, --drop or --rename.`,
        "keep",
      );
    const kept = (keep?.map((name) => getColumn(input, name)) ?? input.columns).filter(
      ({ name }) => !drop.includes(name),
    );
    if (kept.length === 0) throw new Refusal("bad-option", msg`--drop leaves no column. Keep at least one.`, "drop");
    const names = newNames(input, kept, rename);
    const named = (column: Column): Column => {
      const name = names.get(column.name) ?? column.name;
      return name === column.name ? column : { ...column, name };
    };
    const [changed, dropped] = [
      kept.filter((one) => named(one) !== one),
      input.columns.filter((one) => !kept.includes(one)),
    ];
    const model: RenameModel = {
      ...MODEL_STAMP,
      method: "shape columns",
      kind: "rename",
      inputs: changed.map(specOf),
      outputs: changed.map(named).map(specOf),
    };
    return shapeFindings(input, {
      title: "Chosen columns",
      summary: [
        dropped.length > 0
          ? `${listed(namesOf(dropped))} ${dropped.length === 1 ? "was" : "were"} left out.`
          : "Every column was kept.",
        ...(changed.length > 0 ? [`${listed(changed.map((one) => `${one.name} is now ${named(one).name}`))}.`] : []),
      ],
      table: {
        ...input,
        columns: kept.map(named),
        source: input.source && sourceWith(input.source, names),
        warnings: warningsFor(input, names),
      },
      ...(changed.length > 0 && { model, transforms: [{ stored: model, applied: model }] }),
    });
  },
});
