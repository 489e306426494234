import { range } from "../../base/arrays.ts";
import type { BoostKernels } from "../../numeric/kernels/signatures.ts";
import {
  type Lengths,
  ownWorkspace,
  plainWorkspace,
  sharedWorkspace,
  type Workspace,
} from "../../numeric/kernels/workspace.ts";
import { type BinnedRows, firstBinOf, MOST_BINS } from "./bins.ts";
import { addRows, type HistogramLayout, HistogramThreads } from "./histogram-threads.ts";
import { plainKernels } from "./plain-kernels.ts";

type BoostLayout = Lengths<"bins" | "isLeft", Uint8ArrayConstructor> &
  Lengths<"offsets" | "gradients" | "rows" | "spare" | "orders" | "spans" | "cells", Int32ArrayConstructor> &
  Lengths<"gains", Float32ArrayConstructor>;

/** Sums over some rows. Gradients and hessians are scaled to whole numbers. */
export interface Totals {
  gradient: number;
  hessian: number;
  rows: number;
}

/** A cell holds `Totals` and a spare word. */
export const CELL_WORDS = 4;
/** The first cell of a histogram stays empty, to pad lists of cells. The second takes the bins that pad a block. */
const FIRST_CELL = 2;

/** The binned rows and a pool of histograms, in the kernels' memory. A histogram is known by its first word in `cells`. */
export class HistogramPool {
  readonly space: Workspace<BoostLayout, BoostKernels>;
  /** For each input, the cell of its bin 0. */
  readonly firstCells: readonly number[];
  /** To be released once the last tree is grown. */
  readonly threads: HistogramThreads | undefined;
  private readonly layout: HistogramLayout;
  private readonly rowCount: number;
  private readonly free: number[];

  constructor({ binnings, rowCount, bins }: BinnedRows, poolSize: number, threads: number) {
    let cellCount = FIRST_CELL;
    this.firstCells = binnings.map(({ binCount }) => (cellCount += binCount) - binCount);
    const words = cellCount * CELL_WORDS;
    this.rowCount = rowCount;
    // An input's cells are listed at most twice, and padded to fours.
    const listed = 2 * (cellCount + 4 * binnings.length);
    const layout: BoostLayout = {
      bins: [Uint8Array, bins.length],
      isLeft: [Uint8Array, MOST_BINS + 1],
      offsets: [Int32Array, bins.length / rowCount],
      gradients: [Int32Array, 2 * rowCount],
      rows: [Int32Array, rowCount],
      spare: [Int32Array, rowCount],
      orders: [Int32Array, listed],
      gains: [Float32Array, listed],
      spans: [Int32Array, 4 * binnings.length],
      cells: [Int32Array, (poolSize + threads - 1) * words],
    };
    const shared = threads > 1 ? sharedWorkspace(layout) : undefined;
    const space = (this.space = shared ?? ownWorkspace(layout) ?? plainWorkspace(layout, plainKernels));
    space.kernels.prepareDividing();
    space.bins.set(bins);
    space.offsets.fill(4 * CELL_WORDS).set(this.firstCells.map((cell) => 4 * CELL_WORDS * cell));
    this.free = range(poolSize).map((at) => (poolSize - 1 - at) * words);
    this.layout = {
      bins: space.bins.byteOffset,
      stride: 4 * rowCount,
      offsets: space.offsets.byteOffset,
      width: space.offsets.length,
      gradients: space.gradients.byteOffset,
      cellCount,
    };
    const spares = range(threads - 1).map((at) =>
      space.cells.subarray((poolSize + at) * words, (poolSize + at + 1) * words),
    );
    this.threads = shared && new HistogramThreads(space.kernels, { ...this.layout, memory: shared.memory, spares });
  }

  addressOf(histogram: number): number {
    return this.space.cells.byteOffset + 4 * histogram;
  }

  /** The histogram of `space.rows` from `start` to `end`. */
  build(start: number, end: number): number {
    const [{ kernels, cells, rows }, histogram] = [this.space, this.free.pop()];
    if (histogram === undefined) throw new Error("The pool of histograms is empty.");
    cells.fill(0, histogram, histogram + this.layout.cellCount * CELL_WORDS);
    const [first, into] = [rows.byteOffset + 4 * start, this.addressOf(histogram)];
    if (this.threads) this.threads.addRows(first, end - start, into);
    else addRows(kernels, this.layout, first, end - start, into);
    return histogram;
  }

  subtract(whole: number, part: number): void {
    this.space.kernels.combineHistograms(this.addressOf(whole), this.addressOf(part), this.layout.cellCount, -1);
  }

  release(histogram: number): void {
    this.free.push(histogram);
  }

  /** Over those of an input's bins that `space.isLeft` marks. */
  leftTotals(histogram: number, input: number, binCount: number): Totals {
    const { cells, isLeft } = this.space;
    const totals = { gradient: 0, hessian: 0, rows: 0 };
    for (
      let bin = 0, word = histogram + CELL_WORDS * this.firstCells[input];
      bin < binCount;
      bin++, word += CELL_WORDS
    ) {
      if (!isLeft[bin]) continue;
      totals.gradient += cells[word];
      totals.hessian += cells[word + 1];
      totals.rows += cells[word + 2];
    }
    return totals;
  }

  /** Partitions `space.rows` from `start` to `end` by `space.isLeft`. Returns where the left ones end. */
  divide(start: number, end: number, input: number): number {
    const { kernels, rows, bins, isLeft, spare } = this.space;
    const own = bins.byteOffset + firstBinOf(input, this.rowCount);
    return (
      start + kernels.divideByBin(rows.byteOffset + 4 * start, end - start, own, isLeft.byteOffset, spare.byteOffset)
    );
  }
}
