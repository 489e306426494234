// The fast path for writing CSV. A kernel spells blocks of rows, and leaves odd rows to the plain writer.

import { ownWorkspace } from "../../numeric/kernels/workspace.ts";
import { BOOLEAN_LABELS, type Column, typedCellsOf } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import { DIGITS, type TypedCells, unpackText } from "../../table/typed.ts";
import { textField, typedField } from "./quoting.ts";

const BLOCK_CELLS = 32 * 1024;
/** Node writes this much with one call. */
const PIECE_BYTES = 480 * 1024;
/** With its delimiter, and what the kernel may overwrite after it. */
const LONGEST_VALUE = 64;
/** More text than this is not worth holding twice. */
const MOST_TEXT_BYTES = 512 * 2 ** 20;
/** As UTF-8. */
const BYTES_A_CHARACTER = 3;
const PLAN_NUMBERS = 6;

/** A column as the kernel takes it. A cell is one of `texts` where it has a code, and else its value. */
interface KernelColumn {
  readonly texts: readonly string[];
  readonly copyCodes?: (codes: Int32Array, start: number) => void;
  readonly values?: Float64Array | Uint32Array;
  readonly isDate?: boolean;
  readonly digits?: TypedCells["digits"];
}

function untypedColumn(column: Column): KernelColumn {
  if (column.type === "text") {
    return {
      texts: column.levels.map(column.isPassedThrough ? typedField : textField),
      copyCodes: (codes, start) => codes.set(column.codes.subarray(start, start + codes.length)),
    };
  }
  const { type, values, labels = BOOLEAN_LABELS } = column;
  if (type !== "boolean") return { texts: [], values, isDate: type === "date" };
  return {
    texts: labels,
    copyCodes(codes, start) {
      for (let at = 0; at < codes.length; at++)
        codes[at] = Number.isFinite(values[start + at]) ? Number(values[start + at] === 1) : -1;
    },
  };
}

function kernelColumn(column: Column): KernelColumn {
  const own = untypedColumn(column);
  const { digits, texts } = (column.isPassedThrough && typedCellsOf(column)) || {};
  if (!texts) return { ...own, digits };
  const typed = Array.from(texts.packed.ends, (_, at) => typedField(unpackText(texts.packed, at)));
  return {
    ...own,
    digits,
    texts: own.texts.concat(typed),
    copyCodes(codes, start) {
      if (own.copyCodes) own.copyCodes(codes, start);
      else codes.fill(-1);
      const positions = texts.codes.subarray(start, start + codes.length);
      for (let at = 0; at < positions.length; at++)
        if (positions[at] >= 0) codes[at] = own.texts.length + positions[at];
    },
  };
}

/** 1 for each row with a cell that did not parse. */
function oddRows({ columns, rowCount }: Table): Uint8Array {
  const marks = new Uint8Array(rowCount);
  for (const column of columns)
    if (column.type !== "text") for (const row of column.unparsed?.keys() ?? []) marks[row] = 1;
  return marks;
}

interface Sizes {
  readonly width: number;
  readonly texts: number;
  readonly textBytes: number;
  readonly rowBytes: number;
}

function sizesOf(columns: readonly KernelColumn[]): Sizes {
  let [count, characters, rowBytes] = [0, 0, 0];
  for (const { texts } of columns) {
    let longest = 0;
    for (const { length } of texts) {
      characters += length;
      longest = Math.max(longest, length);
    }
    count += texts.length;
    rowBytes += BYTES_A_CHARACTER * longest + LONGEST_VALUE;
  }
  return { width: columns.length, texts: count, textBytes: BYTES_A_CHARACTER * characters, rowBytes };
}

/** An odd count keeps the columns from colliding in the CPU cache. */
const blockRows = (width: number): number => Math.floor(BLOCK_CELLS / width) | 1;

// oxlint-disable-next-line typescript/explicit-function-return-type -- the layout is the type
function openSpace({ width, texts, textBytes, rowBytes }: Sizes) {
  const cells = blockRows(width) * width;
  return ownWorkspace({
    plan: [Uint32Array, PLAN_NUMBERS * width],
    marks: [Uint8Array, blockRows(width)],
    codes: [Int32Array, cells],
    values: [Float64Array, cells],
    formats: [Uint8Array, cells],
    starts: [Uint32Array, texts + 1],
    text: [Uint8Array, textBytes],
    /** Two pieces, which are filled in turn. */
    output: [Uint8Array, 2 * (PIECE_BYTES + rowBytes)],
    end: [Uint32Array, 1],
  });
}

type Space = NonNullable<ReturnType<typeof openSpace>>;

const encoder = new TextEncoder();

/** Encodes each column's texts, once, and tells the kernel where its arrays are. */
function layOut(columns: readonly KernelColumn[], { plan, codes, values, formats, starts, text }: Space): void {
  let [count, length] = [0, 0];
  columns.forEach((column, at) => {
    const first = at * blockRows(columns.length);
    const { digits } = column;
    const entry = [
      column.copyCodes ? codes.byteOffset + 4 * first : 0,
      starts.byteOffset + 4 * count,
      column.values ? values.byteOffset + 8 * first : 0,
      Number(column.isDate ?? false),
      digits ? formats.byteOffset + first : 0,
      (digits?.decimal === "comma" ? DIGITS.point : DIGITS.comma) + 3,
    ];
    plan.set(entry, PLAN_NUMBERS * at);
    for (const one of column.texts) {
      starts[count++] = text.byteOffset + length;
      let ascii = 0;
      for (let code; ascii < one.length && (code = one.charCodeAt(ascii)) < 128;) text[length + ascii++] = code;
      length += ascii === one.length ? ascii : encoder.encodeInto(one, text.subarray(length)).written;
    }
  });
  starts[count] = text.byteOffset + length;
}

function copyBlock(columns: readonly KernelColumn[], space: Space, start: number, end: number): void {
  columns.forEach(({ copyCodes, values, digits }, at) => {
    const first = at * blockRows(columns.length);
    copyCodes?.(space.codes.subarray(first, first + end - start), start);
    if (values) space.values.set(values.subarray(start, end), first);
    if (typeof digits?.formats === "number") space.formats.fill(digits.formats, first, first + end - start);
    else if (digits) space.formats.set(digits.formats.subarray(start, end), first);
  });
}

/** Writes the batches of one file, in one workspace while that is large enough. */
export class RecordKernel {
  private readonly reusesMemory: boolean;
  private space: Space | undefined;
  private room: Sizes | undefined;
  private turn = 0;

  constructor(reusesMemory: boolean) {
    this.reusesMemory = reusesMemory;
  }

  /** The lines of a table, each led by its id if there are `ids`. Undefined where the kernel cannot be used. */
  pieces(
    table: Table,
    ids: Uint32Array | undefined,
    plainRow: (row: number) => Uint8Array,
  ): Generator<Uint8Array> | undefined {
    const columns = [...(ids ? [{ texts: [], values: ids }] : []), ...table.columns.map(kernelColumn)];
    const space = this.spaceFor(sizesOf(columns));
    if (!space) return undefined;
    layOut(columns, space);
    return this.write(columns, space, oddRows(table), plainRow);
  }

  private spaceFor({ width, texts, textBytes, rowBytes }: Sizes): Space | undefined {
    const { room } = this;
    if (room?.width === width && texts <= room.texts && textBytes <= room.textBytes && rowBytes <= room.rowBytes)
      return this.space;
    if (textBytes > MOST_TEXT_BYTES) return undefined;
    // What is never touched takes no memory.
    this.room = { width, texts: 2 * texts, textBytes: 2 * textBytes, rowBytes: 2 * rowBytes };
    return (this.space = openSpace(this.room));
  }

  private *write(
    columns: readonly KernelColumn[],
    space: Space,
    marks: Uint8Array,
    plainRow: (row: number) => Uint8Array,
  ): Generator<Uint8Array> {
    const { kernels, plan, output } = space;
    const [width, half] = [columns.length, output.length / 2];
    let [row, start, end] = [0, 0, 0];
    while (row < marks.length) {
      const piece = output.subarray(this.turn * half, (this.turn + 1) * half);
      this.turn = 1 - this.turn;
      let length = 0;
      let overlong: Uint8Array | undefined;
      while (row < marks.length && length < PIECE_BYTES && !overlong) {
        if (row === end) {
          [start, end] = [row, Math.min(marks.length, row + blockRows(width))];
          copyBlock(columns, space, start, end);
          space.marks.set(marks.subarray(start, end));
        }
        const [to, limit] = [piece.byteOffset + length, piece.byteOffset + PIECE_BYTES];
        const block = [space.marks.byteOffset, row - start, end - start] as const;
        row = start + kernels.writeRecords(plan.byteOffset, width, ...block, to, limit, space.end.byteOffset);
        length = space.end[0] - piece.byteOffset;
        if (row === end || length >= PIECE_BYTES) continue;
        const line = plainRow(row++);
        if (length + line.length > piece.length) overlong = line.slice();
        else piece.set(line, (length += line.length) - line.length);
      }
      yield this.reusesMemory ? piece.subarray(0, length) : piece.slice(0, length);
      if (overlong) yield overlong;
    }
  }
}
