import { type Column, textAt, typedAt } from "../../table/column.ts";
import { findColumn, ROW_ID, type Table } from "../../table/table.ts";
import { isTypedPlainly } from "../../table/typed.ts";
import { RecordKernel } from "./record-kernel.ts";
import { textField, typedField } from "./quoting.ts";
import { RowBytes } from "./row-bytes.ts";

function fieldWriter(column: Column, to: RowBytes): (row: number) => void {
  const addValue = valueWriter(column, to);
  const { isPassedThrough, typed } = column;
  if (!isPassedThrough || !typed) return addValue;
  return (row) => {
    const text = isTypedPlainly(typed, row) ? undefined : typedAt(column, row);
    return text === undefined ? addValue(row) : to.addText(typedField(text));
  };
}

function valueWriter(column: Column, to: RowBytes): (row: number) => void {
  if (column.type === "text") {
    const fields = column.levels.map(column.isPassedThrough ? typedField : textField);
    return (row) => to.addText(fields[column.codes[row]] ?? "");
  }
  return (row) => {
    const value = column.values[row];
    if (column.type === "number" && Math.abs(value) < 1e15) return to.addNumber(value);
    // Long whole numbers get an exponent, or they would be read back as codes.
    if (column.type === "number" && Number.isFinite(value)) return to.addText(value.toExponential());
    const text = textAt(column, row) ?? "";
    return to.addText(Number.isNaN(value) ? textField(text) : text);
  };
}

function isAscii(column: Column): boolean {
  const texts = column.type === "text" ? column.levels : [...(column.unparsed?.values() ?? [])];
  const typed = column.isPassedThrough ? (column.typed?.texts?.packed.blocks ?? []) : [];
  return [column.name, ...texts, ...typed].every((text) => /^[\s -~]*$/.test(text));
}

const lacksIds = (table: Table): boolean => !findColumn(table, ROW_ID);

/** Below this, starting the kernel takes longer than it saves. */
const LEAST_KERNEL_CELLS = 5000;

function recordPieces(table: Table, kernel: RecordKernel): Generator<Uint8Array> {
  const to = new RowBytes();
  const ids = lacksIds(table) ? table.rowIds : undefined;
  let writers: ((row: number) => void)[] | undefined;
  const addRow = (row: number): void => {
    writers ??= [
      ...(ids ? [(at: number) => to.addNumber(ids[at])] : []),
      ...table.columns.map((column) => fieldWriter(column, to)),
    ];
    for (let at = 0; at < writers.length; at++) {
      writers[at](row);
      to.addText(at + 1 < writers.length ? "," : "\n");
    }
  };
  const isLarge = table.rowCount * table.columns.length >= LEAST_KERNEL_CELLS;
  const fast = isLarge ? kernel.pieces(table, ids, (row) => to.only(addRow, row)) : undefined;
  return fast ?? to.pieces(table.rowCount, addRow);
}

/** Excel needs a byte-order mark to read UTF-8, and other programs prefer none, so plain ASCII goes without. */
function headerOf(table: Table, isWhole: boolean): string {
  const names = [...(lacksIds(table) ? [ROW_ID] : []), ...table.columns.map(({ name }) => name)];
  return `${isWhole && table.columns.every(isAscii) ? "" : "\ufeff"}${names.map(textField).join()}\n`;
}

/**
 * Writes one table, or the batches of one. With `reusesMemory`, a piece is valid only until the one after the next is
 * requested, as suits writing a file.
 */
export async function* csvPieces(
  batches: Iterable<Table> | AsyncIterable<Table>,
  { reusesMemory = false } = {},
): AsyncGenerator<string | Uint8Array> {
  const kernel = new RecordKernel(reusesMemory);
  let first: Table | undefined;
  let count = 0;
  for await (const batch of batches) {
    if (++count === 1) {
      first = batch;
      continue;
    }
    if (first) {
      yield headerOf(first, false);
      yield* recordPieces(first, kernel);
    }
    first = undefined;
    yield* recordPieces(batch, kernel);
  }
  if (!first) return;
  yield headerOf(first, true);
  yield* recordPieces(first, kernel);
}
