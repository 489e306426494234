import { commandName, msg } from "../../base/message.ts";
import { nameGiver } from "../../base/names.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { counted, listed, roughly, shortened } from "../../base/words.ts";
import type { MatchRules } from "../../models/matching.ts";
import { runTransform, type Transformed } from "../../models/transforms/apply.ts";
import { keepsInputs, kindOf, outputsOf, type TransformModel } from "../../models/transforms/kinds.ts";
import type { NumberKind, TableSection } from "../../report/report.ts";
import { dataSection, inputColumns, recordsSection, sharedColumn } from "../../report/sections.ts";
import { spreadCells } from "../../table/column.ts";
import { rowIdColumn, type Table } from "../../table/table.ts";
import type { BatchRun, Findings } from "../findings.ts";
import { noteColumn, NoteSummary } from "./cell-notes.ts";
import { firstBatchSection, matchingSection } from "./scorer.ts";

const numbersMadeBy = (model: TransformModel): NumberKind => kindOf(model).numbers?.(model) ?? "given";

export function transformedSection(model: TransformModel, { table, made }: Transformed): TableSection {
  const [section, madeNames] = [dataSection(table), new Set(made.map(({ name }) => name))];
  const numbers = numbersMadeBy(model);
  const columns = section.columns.map((column) => {
    return madeNames.has(column.label) ? { ...column, numbers, isNew: !kindOf(model).editsInPlace } : column;
  });
  return { ...section, columns };
}

/** Each input record, deleted ones too, with its new values, its note and its original values. */
export function changesSection(
  model: TransformModel,
  table: Table,
  { matches, made, kept, cellNotes }: Transformed,
): TableSection {
  const sources = new Set([
    ...matches.map(({ column }) => table.columns[column]),
    ...cellNotes.map(({ column }) => column),
  ]);
  const madeNames = new Set(made.map(({ name }) => name));
  const inputs = inputColumns([...sources]).map((input) => {
    return madeNames.has(input.label) ? { ...input, label: `${input.label} before` } : input;
  });
  const freeKey = nameGiver(["rowId", "note", ...inputs.map(({ key }) => key)]);
  return recordsSection({ id: "records", title: "Changes by record" }, [
    sharedColumn("rowId", rowIdColumn(table), "given"),
    ...made.map((column) =>
      sharedColumn(freeKey(column.name), spreadCells(column, kept, table.rowCount), numbersMadeBy(model)),
    ),
    sharedColumn("note", noteColumn(cellNotes, table.rowCount)),
    ...inputs,
  ]);
}

function someNames(columns: readonly { readonly name: string }[]): string {
  return listed(
    columns.map(({ name }) => shortened(name, 30)),
    { most: 5 },
  );
}

/** A sentence that names the new columns and what they replace. */
export function newColumnsSentence(model: TransformModel, { made }: Transformed): string[] {
  if (kindOf(model).editsInPlace) return [];
  const keepsNames = outputsOf(model).every(({ name, sources }) => sources.includes(name));
  if (keepsNames && (!keepsInputs(model) || kindOf(model).replacesByName))
    return ["The new values replace the old ones."];
  const inputs = keepsInputs(model) ? "" : `, in place of ${someNames(model.inputs)}`;
  return [`The new ${made.length === 1 ? "column is" : "columns are"} ${someNames(made)}${inputs}.`];
}

/** Applies a stored transform to one table, or to one after another as batches of a larger one. */
export class TransformScorer implements BatchRun {
  readonly addedColumns: number;
  private readonly model: TransformModel;
  private readonly rules: MatchRules;
  private readonly control: RunControl;
  private readonly noteSummary = new NoteSummary();
  private rowCount = 0;
  private keptCount = 0;
  private filledCount = 0;
  private first?: { input: Table; done: Transformed };

  constructor(model: TransformModel, rules: MatchRules, control: RunControl) {
    this.addedColumns = outputsOf(model).length;
    this.model = model;
    this.rules = rules;
    this.control = control;
  }

  async add(batch: Table): Promise<Table> {
    const done = await runTransform(this.model, batch, this.rules, startStep(this.control, "Transforming"));
    this.noteSummary.add(batch, done.cellNotes);
    this.rowCount += batch.rowCount;
    this.keptCount += done.table.rowCount;
    for (const { code, rows } of done.cellNotes) if (code === "cells-filled") this.filledCount += rows.length;
    this.first ??= { input: batch, done };
    return done.table;
  }

  finish(): Findings {
    if (!this.first) throw new Error("Scoring finished before its first batch.");
    const { model, rowCount, keptCount, filledCount } = this;
    const { input, done } = this.first;
    const treated = `It filled ${counted(filledCount, "cell")} and deleted ${counted(rowCount - keptCount, "row")}${keptCount < rowCount ? `, which leaves ${roughly(keptCount)}` : ""}.`;
    return {
      title: "Transformed records",
      summary: [
        msg`The "${commandName(model.method)}" model was applied to ${counted(rowCount, "new record")}.`,
        ...(kindOf(model).editsInPlace ? [treated] : newColumnsSentence(model, done)),
      ],
      warnings: this.noteSummary.warnings(),
      sections: [
        matchingSection(model.inputs, input, done.matches),
        firstBatchSection(changesSection(model, input, done), rowCount),
        firstBatchSection(transformedSection(model, done), keptCount),
      ],
      table: done.table,
    };
  }
}
