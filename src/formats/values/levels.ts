import type { GridColumn } from "../grid/column.ts";
import { Dictionary } from "../grid/dictionary.ts";

/** Numbers a column's tidied texts as they first come. Most are among its raw texts, which need no second dictionary. */
export class Levels {
  readonly texts: string[] = [];
  private readonly cells: GridColumn;
  private readonly byCode: Int32Array;
  private readonly others = new Dictionary();
  private readonly byOther: number[] = [];

  constructor(cells: GridColumn) {
    this.cells = cells;
    this.byCode = new Int32Array(cells.texts.length).fill(-1);
  }

  /** `code` is that of the raw text that it was made from, if any. */
  of(text: string, code?: number): number {
    const { cells, byCode, texts } = this;
    // NA may stand among the raw texts twice.
    const own = code !== undefined && cells.texts[code] === text && text !== "NA" ? code : cells.find(text);
    if (own < 0) return (this.byOther[this.others.add(text)] ??= texts.push(text) - 1);
    return byCode[own] >= 0 ? byCode[own] : (byCode[own] = texts.push(text) - 1);
  }
}
