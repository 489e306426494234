import { cellAddress, parseArea } from "../../table/address.ts";
import { Kind } from "../grid/column.ts";
import { detached } from "../grid/dictionary.ts";
import type { Grid } from "../grid/grid.ts";
import { damagedFile } from "../refusals.ts";
import { clockText, type Meaning, setFormatted } from "../sheets/number-formats.ts";
import { readDate } from "../../table/parse/dates.ts";
import { unescapeCellText } from "../xml/escape.ts";
import { attribute, type Bulk, isOn, type XmlHandler } from "../xml/scanner.ts";
import { type PlainRows, scanPlainRows, SHARED_STRING } from "./plain-rows.ts";

/** What all the sheets of a workbook refer to. */
export interface SharedParts {
  readonly strings: readonly string[];
  /** By style. */
  readonly meanings: readonly Meaning[];
  readonly from1904: boolean;
}

/**
 * Collects the text of a string item or a cell, without its phonetic readings. Of a text that is over the limit it keeps
 * only enough for the grid to refuse it, with its address, if it is among the cells that are read.
 */
class TextCollector {
  value = "";
  private isInText = false;
  private isInReading = false;
  private readonly most: number;

  constructor(maxCellLength: number) {
    this.most = maxCellLength * "_x000D_".length;
  }

  get isTruncated(): boolean {
    return this.value.length > this.most;
  }

  mark(name: string, isOpening: boolean): void {
    if (name === "t" || name === "v") this.isInText = isOpening;
    else if (name === "rPh") this.isInReading = isOpening;
  }

  add(text: string): void {
    if (!this.isInText || this.isInReading || this.isTruncated) return;
    this.value += text;
    // The ellipsis keeps the truncated text from being read as a blank or a number.
    if (this.isTruncated) this.value += "…";
  }
}

export function stringsHandler(strings: string[], maxCellLength: number): XmlHandler {
  const collector = new TextCollector(maxCellLength);
  return {
    open: (name) => collector.mark(name, true),
    text: (text) => collector.add(text),
    close(name) {
      collector.mark(name, false);
      if (name !== "si") return;
      strings.push(detached(unescapeCellText(collector.value)));
      collector.value = "";
    },
  };
}

/** Most cells have this form, even in rows that are not plain. */
const PLAIN_CELL = /<c r="([A-Z]{1,3})\d+"(?: s="(\d+)")?(?: t="([ns])")?><v>([^<&]+)<\/v><\/c>/y;

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length && reference.charCodeAt(at) > 64; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** Puts a worksheet's cells into a grid as its XML streams by. */
export class CellReader implements XmlHandler {
  private readonly grid: Grid;
  private readonly shared: SharedParts;
  private readonly collector: TextCollector;
  private row = -1;
  private column = -1;
  private isRowHidden = false;
  private cell?: { type: string; style: number; hasFormula: boolean; hasValue: boolean };

  constructor(grid: Grid, shared: SharedParts) {
    this.grid = grid;
    this.shared = shared;
    // A limit on cells' texts must not cut the digits of a number.
    this.collector = new TextCollector(Math.max(100, grid.limits.maxCellLength));
  }

  readonly bulk: Bulk = {
    parent: "sheetData",
    endTag: "</row>",
    take: (xml) => {
      const rows = scanPlainRows(xml);
      if (rows) this.storeAll(rows);
      return rows?.length ?? 0;
    },
  };

  private storeAll({ places, values, lastRow }: PlainRows): void {
    for (let at = 0; at < values.length; at++) {
      this.row = places[3 * at];
      this.column = places[3 * at + 1];
      if (places[3 * at + 2] === SHARED_STRING) this.storeShared(values[at]);
      else this.storeNumber(values[at], places[3 * at + 2]);
    }
    this.row = lastRow;
  }

  shortcut(xml: string, start: number): number {
    let at = start;
    for (;;) {
      PLAIN_CELL.lastIndex = at;
      const cell = PLAIN_CELL.exec(xml);
      if (!cell) return at;
      at = PLAIN_CELL.lastIndex;
      this.column = columnOf(cell[1]);
      this.store(cell[3] ?? "n", Number(cell[2] ?? 0), cell[4]);
    }
  }

  open(name: string, attributes: string): void {
    if (this.cell) {
      this.collector.mark(name, true);
      this.cell.hasFormula ||= name === "f";
      this.cell.hasValue ||= name === "v";
    } else if (name === "c") {
      const reference = attribute(attributes, "r");
      this.column = reference === undefined ? this.column + 1 : columnOf(reference);
      this.cell = {
        type: attribute(attributes, "t") ?? "n",
        style: Number(attribute(attributes, "s") ?? 0),
        hasFormula: false,
        hasValue: false,
      };
      this.collector.value = "";
    } else if (name === "row") {
      this.row = Number(attribute(attributes, "r") ?? this.row + 2) - 1;
      if (!Number.isInteger(this.row) || this.row < 0) throw damagedFile(this.grid.place, "a row has no valid number");
      this.column = -1;
      this.isRowHidden = isOn(attributes, "hidden");
    } else if (name === "mergeCell") {
      const area = parseArea(attribute(attributes, "ref") ?? "");
      if (area) this.grid.merges.push(area);
    }
  }

  text(text: string): void {
    this.collector.add(text);
    if (this.collector.isTruncated) this.grid.setText(this.row, this.column, this.collector.value);
  }

  close(name: string): void {
    const { cell, grid, row, column } = this;
    if (name === "row" && this.isRowHidden && grid.sheetRows[grid.rowCount - 1] === row) grid.hiddenRows++;
    this.collector.mark(name, false);
    if (!cell || name !== "c") return;
    this.cell = undefined;
    if (this.collector.value !== "") this.store(cell.type, cell.style, this.collector.value);
    // A formula that gave empty text has a result.
    else if (cell.hasFormula && !(cell.type === "str" && cell.hasValue) && grid.contains(row, column))
      grid.uncachedFormulas.add(() => cellAddress(row, column));
  }

  private storeNumber(value: number, style: number): void {
    const { grid, shared, row, column } = this;
    setFormatted(grid, row, column, value, shared.meanings[style] ?? "number", shared.from1904);
  }

  private storeShared(position: number): void {
    const { grid, shared, row, column } = this;
    const text: string | undefined = shared.strings[position];
    if (text === undefined) throw damagedFile(grid.place, `the text of cell ${cellAddress(row, column)} is missing`);
    grid.setText(row, column, text);
  }

  private store(type: string, style: number, value: string): void {
    const { grid, row, column } = this;
    if (type === "n") {
      const number = Number(value);
      if (Number.isNaN(number)) grid.setText(row, column, value);
      else this.storeNumber(number, style);
    } else if (type === "s") {
      this.storeShared(Number(value));
    } else if (type === "b") {
      grid.set(row, column, Kind.boolean, Number(value === "1" || value === "true"));
    } else if (type === "d") {
      setIsoValue(grid, row, column, value);
    } else {
      grid.setText(row, column, unescapeCellText(value), type === "e" ? Kind.error : Kind.text);
    }
  }
}

/** A date, a time or a duration in ISO 8601, as strict workbooks and OpenDocument hold them. */
export function setIsoValue(grid: Grid, row: number, column: number, value: string): void {
  const date = readDate(value)?.ymd;
  if (date !== undefined && !Number.isNaN(date)) return grid.set(row, column, Kind.date, date);
  const duration = /^(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(value);
  if (!duration) return grid.setText(row, column, value);
  const [days, hours, minutes, seconds] = duration.slice(2).map((part?: string) => Number(part ?? 0));
  return grid.setText(
    row,
    column,
    duration[1] + clockText((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000),
  );
}
