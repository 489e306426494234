import { groupBy } from "../../base/arrays.ts";
import type { Warning } from "../../base/problems.ts";
import { capitalized, listed, quoted, roughly } from "../../base/words.ts";
import { BadCells, problemText, RecordNote } from "../../models/bad-cells.ts";
import type { CellNote } from "../../models/cell-notes.ts";
import { type Column, textAt, textColumn } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";

const NAMED_VALUES = 5;
const MOST_PHRASES = 5;

function valueAt(column: Column, row: number): string {
  const text = textAt(column, row);
  if (text === null) return "no value";
  return column.type === "number" && !Number.isNaN(column.values[row]) ? text : quoted(text);
}

/** The column Note: each row's problem cells, and how they were treated. */
export function noteColumn(cellNotes: readonly CellNote[], rowCount: number): Column {
  const notes = Array.from<RecordNote | undefined>({ length: rowCount });
  for (const { column, rows, fault, outcome } of cellNotes) {
    for (const row of rows) {
      const phrase = `${problemText(column.name, fault, valueAt(column, row))}: ${outcome}`;
      (notes[row] ??= new RecordNote()).add(phrase, fault === undefined);
    }
  }
  return textColumn("Note", rowCount, (row) => notes[row]?.text() ?? null);
}

interface NoteGroup extends Pick<CellNote, "code" | "outcome"> {
  readonly cells: BadCells;
}

/** A sentence for each outcome: "No result: KM is empty in C7 and C19; Fuel has …". */
function describe(groups: readonly NoteGroup[]): string {
  const byOutcome = groupBy(groups.slice(0, MOST_PHRASES), ({ outcome }) => outcome);
  const sentences = Array.from(
    byOutcome,
    ([outcome, some]) => `${capitalized(outcome)}: ${some.map(({ cells }) => cells.phrase(NAMED_VALUES)).join("; ")}.`,
  );
  const others = new Set(groups.slice(MOST_PHRASES).map(({ cells }) => cells.name));
  return [...sentences, ...(others.size > 0 ? [`There are more in ${listed([...others])}.`] : [])].join(" ");
}

/** Empty cells are to be expected of raw records, so they are only counted. */
function describeGaps(groups: readonly NoteGroup[]): string {
  const counts = groups
    .map(({ cells }) => cells)
    .toSorted((a, b) => b.count - a.count)
    .map(({ name, count }) => `${name} (${roughly(count)})`);
  return `Some records have empty cells, and were scored all the same: in ${listed(counts, { most: MOST_PHRASES })}. The column Note says how each was treated.`;
}

/** Gathers cell notes into warnings, over one table or over many batches of one. */
export class NoteSummary {
  private readonly groups = new Map<string, NoteGroup>();

  add(table: Table, cellNotes: readonly CellNote[]): this {
    for (const { column, rows, ...note } of cellNotes) {
      const key = JSON.stringify([column.name, note.code, note.fault]);
      const group = this.groups.get(key) ?? { ...note, cells: new BadCells(column.name, note.fault) };
      this.groups.set(key, group);
      group.cells.add(table, column, rows, (row) => valueAt(column, row));
    }
    return this;
  }

  warnings(): Warning[] {
    const byCode = groupBy(this.groups.values(), ({ code }) => code);
    return Array.from(byCode, ([code, groups]) => ({
      code,
      message: code === "gaps-in-records" ? describeGaps(groups) : describe(groups),
    }));
  }
}
