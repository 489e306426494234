import { msg } from "../../base/message.ts";
import { nameGiver, namesOf } from "../../base/names.ts";
import type { Warning } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { type CellNote, NO_RESULT } from "../../models/cell-notes.ts";
import { inputNotes } from "../../models/input-notes.ts";
import type { Input } from "../../models/inputs.ts";
import type { Match, MatchRules } from "../../models/matching.ts";
import { methodsOf, type PipelineModel, targetWarnings } from "../../models/pipeline.ts";
import { runTransform } from "../../models/transforms/apply.ts";
import { isTransform, kindOf, outputsOf } from "../../models/transforms/kinds.ts";
import { matchModel, pipelineInUse, usedInputs } from "../../models/usage.ts";
import { sum } from "../../numeric/statistics.ts";
import type { Section } from "../../report/report.ts";
import { inputColumns, sharedColumn } from "../../report/sections.ts";
import { isMissing } from "../../table/column.ts";
import { addColumns, getColumn, type Table } from "../../table/table.ts";
import type { BatchRun, Findings } from "../findings.ts";
import { noteColumn, NoteSummary } from "./cell-notes.ts";
import { leavesGap, NoteTrail } from "./note-trail.ts";
import { contradicted, contradictionWarnings } from "./own-lookups.ts";
import { matchingSection } from "./scorer.ts";

/** One batch after the transforms. */
interface TransformedBatch {
  readonly batch: Table;
  readonly matches: readonly Match[];
  /** Only the model's own columns, so that no other column of the batch can be taken for one of them. */
  readonly table: Table;
  readonly trail: NoteTrail;
}

/** The final model's warnings about cells. They are replaced by ones that name the raw columns. */
const CELL_WARNINGS = ["rows-not-scored", "gaps-in-records", "cells-filled", "unseen-category", "category-matched"];

/** Applies a pipeline's transforms to raw records, and hands them to the scorer of its final model. */
export class PipelineScorer implements BatchRun {
  readonly addedColumns: number;
  private readonly whole: PipelineModel;
  /** The part of the pipeline that is in use. */
  private readonly model: PipelineModel;
  private readonly final: BatchRun;
  private readonly rules: MatchRules;
  private readonly control: RunControl;
  private readonly treated = new NoteSummary();
  private readonly unscoredNotes = new NoteSummary();
  private readonly contradictions = new Set<string>();
  private unscoredCount = 0;
  private first?: TransformedBatch & { readonly result: Table };

  constructor(model: PipelineModel, final: BatchRun, rules: MatchRules, control: RunControl) {
    this.addedColumns = sum(model.transforms.map((one) => outputsOf(one).length)) + (final.addedColumns ?? 0);
    this.whole = model;
    this.model = pipelineInUse(model);
    this.final = final;
    this.rules = rules;
    this.control = control;
  }

  private async applyTransforms(batch: Table): Promise<TransformedBatch> {
    const { inputs, transforms } = this.model;
    const matches = matchModel(this.whole, batch, this.rules);
    const trail = new NoteTrail();
    let table: Table = {
      ...batch,
      columns: inputs.map(({ name }, at) => ({ ...batch.columns[matches[at].column], name })),
    };
    for (const transform of transforms) {
      const done = await runTransform(transform, table, { match: "name" }, startStep(this.control, "Transforming"));
      if (kindOf(transform).withoutTable)
        for (const name of contradicted(done.made, batch)) this.contradictions.add(name);
      trail.add(done.cellNotes);
      for (const { name, sources } of outputsOf(transform)) trail.inherit(name, sources);
      table = done.table;
    }
    return { batch, matches, table, trail };
  }

  /** Renames the notes' columns to their names in the batch. */
  private inBatch({ batch, matches }: TransformedBatch, cellNotes: readonly CellNote[]): CellNote[] {
    const names = new Map(this.model.inputs.map(({ name }, at) => [name, batch.columns[matches[at].column].name]));
    return cellNotes.flatMap(({ column, ...note }) => {
      return note.rows.length === 0
        ? []
        : { ...note, column: { ...column, name: names.get(column.name) ?? column.name } };
    });
  }

  /** A final transform returns the whole table, so the batch's other columns are passed along. */
  private transformed(transformedBatch: TransformedBatch, finalOutputs: readonly string[]): Promise<Table> {
    const { batch, matches, table, trail } = transformedBatch;
    this.treated.add(batch, this.inBatch(transformedBatch, trail.cellNotes));
    const unplaced = new Map(table.columns.map((column) => [column.name, column]));
    const freeName = nameGiver([...unplaced.keys(), ...finalOutputs]);
    const columns = batch.columns.flatMap((column, at) => {
      const name = this.model.inputs[matches.findIndex((match) => match.column === at)]?.name;
      if (name === undefined) return { ...column, name: freeName(column.name) };
      const own = unplaced.get(name) ?? [];
      unplaced.delete(name);
      return own;
    });
    return this.final.add({ ...batch, columns: [...columns, ...unplaced.values()] });
  }

  /** The batch with the results and, last, a note that names the batch's own columns. */
  private async predicted(transformedBatch: TransformedBatch, inputs: readonly Input[]): Promise<Table> {
    const { batch, table, trail } = transformedBatch;
    const results = (await this.final.add(table)).columns.slice(table.columns.length, -1);
    const isUnscored = new Uint8Array(batch.rowCount).map((_, row) => Number(isMissing(results[0], row)));
    trail.add(inputNotes(inputs, (name) => getColumn(table, name)));
    this.unscoredCount += isUnscored.reduce((count, one) => count + one, 0);

    const among = (cellNote: CellNote, unscored: number): Uint32Array =>
      cellNote.rows.filter((row) => isUnscored[row] === unscored);
    const causes = trail.cellNotes.filter(leavesGap).map((cellNote): CellNote => {
      return { ...cellNote, code: "missing-input", rows: among(cellNote, 1), outcome: "no prediction" };
    });
    // In a row that was still scored, a later transform or the model filled the missing value and has its own note.
    const treatments = trail.cellNotes
      .filter((cellNote) => !leavesGap(cellNote) || cellNote.fault !== undefined)
      .map((cellNote) => ({
        ...cellNote,
        rows: among(cellNote, 0),
        outcome: cellNote.outcome === NO_RESULT ? "taken as empty" : cellNote.outcome,
      }));
    const [causeNotes, treated] = [this.inBatch(transformedBatch, causes), this.inBatch(transformedBatch, treatments)];
    this.unscoredNotes.add(batch, causeNotes);
    this.treated.add(batch, treated);
    return addColumns(batch, [...results, noteColumn([...causeNotes, ...treated], batch.rowCount)]);
  }

  async add(batch: Table): Promise<Table> {
    const [transformedBatch, { final }] = [await this.applyTransforms(batch), this.model];
    const result = await (isTransform(final)
      ? this.transformed(transformedBatch, namesOf(outputsOf(final)))
      : this.predicted(transformedBatch, usedInputs(final)));
    this.first ??= { ...transformedBatch, result };
    return result;
  }

  private warnings(ofFinal: readonly Warning[]): Warning[] {
    const { final, targetTransforms } = this.model;
    const count = `That leaves ${counted(this.unscoredCount, "row")} unscored.`;
    return [
      ...("target" in final ? targetWarnings(final.target.name, targetTransforms) : []),
      ...contradictionWarnings(this.contradictions),
      ...ofFinal.filter(({ code }) => isTransform(final) || !CELL_WARNINGS.includes(code)),
      ...this.unscoredNotes
        .warnings()
        .map(({ message }) => ({ code: "rows-not-scored", message: `${message} ${count}` })),
      ...this.treated.warnings(),
    ];
  }

  finish(): Findings {
    const findings = this.final.finish();
    if (!this.first) throw new Error("Scoring finished before its first batch.");
    const [{ batch, matches, result }, { inputs, transforms, final }] = [this.first, this.model];
    const inRawTerms = (section: Section): Section => {
      if (section.id === "matching") return matchingSection(inputs, batch, matches);
      if (section.id !== "records" || section.kind !== "table" || isTransform(final)) return section;
      const results = section.columns.slice(
        0,
        section.columns.findIndex(({ key }) => key === "note"),
      );
      const note = { ...sharedColumn("note", result.columns[result.columns.length - 1]), label: "Note" };
      return { ...section, columns: [...results, note, ...inputColumns(batch.columns)] };
    };
    const methods = methodsOf(transforms);
    return {
      ...findings,
      summary: [
        ...findings.summary,
        ...(transforms.length > 0 ? [msg`The records first went through ${methods}, as in training.`] : []),
      ],
      warnings: this.warnings(findings.warnings),
      sections: findings.sections.map(inRawTerms),
      table: result,
    };
  }
}
