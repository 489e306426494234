import type { GridColumn } from "../grid/column.ts";

/** Numbers a column's tidied texts as they first come. Most are among its raw texts, which need no second dictionary. */
export class Levels {
  readonly texts: string[] = [];
  private readonly cells: GridColumn;
  private readonly byCode: Int32Array;
  private readonly byText = new Map<string, number>();

  constructor(cells: GridColumn) {
    this.cells = cells;
    this.byCode = new Int32Array(cells.texts.length).fill(-1);
  }

  /** `code` is that of the raw text that it was made from, if any. */
  of(text: string, code?: number): number {
    const { cells, byCode, byText, texts } = this;
    const own = code !== undefined && cells.texts[code] === text && cells.isFoundAt(code) ? code : cells.find(text);
    if (own !== undefined) return byCode[own] >= 0 ? byCode[own] : (byCode[own] = texts.push(text) - 1);
    let level = byText.get(text);
    if (level === undefined) byText.set(text, (level = texts.push(text) - 1));
    return level;
  }
}
