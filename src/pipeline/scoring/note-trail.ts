import { type CellNote, NO_RESULT } from "../../models/cell-notes.ts";

export const leavesGap = ({ code, outcome }: CellNote): boolean => outcome === NO_RESULT || code === "cells-emptied";

/**
 * Collects cell notes along a pipeline. A missing value is reported once, at its source, and not in derived columns.
 */
export class NoteTrail {
  readonly cellNotes: CellNote[] = [];
  /** By column, the rows whose missing value has been reported. */
  private readonly reported = new Map<string, Set<number>>();

  add(cellNotes: readonly CellNote[]): void {
    for (const cellNote of cellNotes) {
      const reported = this.reported.get(cellNote.column.name) ?? new Set();
      const isRepeat = (row: number): boolean => leavesGap(cellNote) && reported.has(row);
      const rows = cellNote.rows.filter((row) => !isRepeat(row));
      if (rows.length > 0) this.cellNotes.push({ ...cellNote, rows });
      for (const row of cellNote.rows) {
        if (leavesGap(cellNote)) reported.add(row);
        else if (cellNote.code === "cells-filled") reported.delete(row);
      }
      this.reported.set(cellNote.column.name, reported);
    }
  }

  /** A derived column inherits the reported rows of its sources, and keeps those of its own errors. */
  inherit(made: string, sources: readonly string[]): void {
    this.reported.set(made, new Set([made, ...sources].flatMap((name) => [...(this.reported.get(name) ?? [])])));
  }
}
