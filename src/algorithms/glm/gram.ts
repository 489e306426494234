import type { Pace } from "../../base/task.ts";
import { forEachBlock, type RowSource } from "../../numeric/blocks.ts";
import { addCrossProducts } from "../../numeric/kernels/algebra.ts";
import { type Square, zeroSquare } from "../../numeric/triangle.ts";
import { type ColumnMatrix, dotColumn } from "./columns.ts";

/** The sparse columns' entries, row by row. Those of row i run from `ends[i - 1]` to `ends[i]`. */
interface SparseRows {
  readonly ends: Uint32Array;
  readonly columns: Uint32Array;
  readonly values: Float64Array;
}

function sparseRows({ rows: count, columns: all }: ColumnMatrix): SparseRows {
  const ends = new Uint32Array(count + 1);
  for (const { rows = [] } of all) for (let at = 0; at < rows.length; at++) ends[rows[at] + 1]++;
  for (let row = 0; row < count; row++) ends[row + 1] += ends[row];
  const [columns, values] = [new Uint32Array(ends[count]), new Float64Array(ends[count])];
  all.forEach(({ rows = [], values: own }, column) => {
    for (let at = 0; at < rows.length; at++) {
      const place = ends[rows[at]]++;
      columns[place] = column;
      values[place] = own[at];
    }
  });
  return { ends, columns, values };
}

const ROWS_AT_ONCE = 4096;

function addSparseProducts(sums: Square, sparse: SparseRows, weights: Float64Array, first: number): void {
  const [{ size, values: products }, { ends, columns, values }] = [sums, sparse];
  for (let row = first; row < Math.min(first + ROWS_AT_ONCE, weights.length); row++) {
    const end = ends[row];
    for (let at = row > 0 ? ends[row - 1] : 0; at < end; at++) {
      const weighted = weights[row] * values[at];
      const offset = columns[at] * size;
      for (let other = at; other < end; other++) products[offset + columns[other]] += weighted * values[other];
    }
  }
}

/** The kernels multiply about this many times as fast as a plain loop. */
const KERNEL_SPEED = 4;

/** The time that `gramOf` takes for one set of weights, in multiplications of a plain loop. */
export function gramCost({ rows, columns }: ColumnMatrix): number {
  const full = columns.filter((column) => !column.rows).length;
  const sparse = columns.reduce((total, column) => total + (column.rows?.length ?? 0), 0) / rows;
  return rows * (full ** 2 / 2 / KERNEL_SPEED + full + full * sparse + sparse ** 2 / 2) + columns.length ** 2;
}

/** Gives a function from the rows' weights W, none of them negative, to X'WX. */
export function gramOf(matrix: ColumnMatrix): (weights: Float64Array, pace: Pace) => Promise<Square> {
  const { rows, columns } = matrix;
  const full = [...columns.keys()].filter((at) => !columns[at].rows);
  const sparse = full.length < columns.length ? sparseRows(matrix) : undefined;
  const source: RowSource = {
    rows,
    columns: full.length,
    read: (start, count, block) =>
      full.forEach((column, at) => block.set(columns[column].values.subarray(start, start + count), at * count)),
  };
  return async (weights, pace) => {
    const [gram, ofFull, roots] = [zeroSquare(columns.length), zeroSquare(full.length), weights.map(Math.sqrt)];
    const { size, values } = gram;
    if (full.length > 0)
      await forEachBlock(source, pace, (block) => addCrossProducts(ofFull, block, roots.subarray(block.start)));
    full.forEach((column, at) => {
      for (let other = at; other < full.length; other++)
        values[column * size + full[other]] = ofFull.values[at * full.length + other];
    });
    if (sparse) {
      const weighted = roots;
      for (const column of full) {
        const own = columns[column].values;
        for (let row = 0; row < rows; row++) weighted[row] = weights[row] * own[row];
        columns.forEach((other, at) => {
          if (other.rows) values[Math.min(at, column) * size + Math.max(at, column)] = dotColumn(other, weighted);
        });
        await pace();
      }
      for (let first = 0; first < rows; first += ROWS_AT_ONCE) {
        addSparseProducts(gram, sparse, weights, first);
        await pace();
      }
    }
    for (let row = 1; row < size; row++)
      for (let column = 0; column < row; column++) values[row * size + column] = values[column * size + row];
    return gram;
  };
}
