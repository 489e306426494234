// A histogram takes a millisecond or less, which is too short for the messages of `inParts`. So the threads wait in
// shared memory, and each claims a slice of the node's rows. Sums of whole numbers are the same however they are sliced.

import { startPool, type WorkerPool } from "../../base/thread-pool.ts";
import type { Job } from "../../base/threads.ts";
import type { BoostKernels } from "../../numeric/kernels/signatures.ts";
import { kernelsIn, type SharedMemory } from "../../numeric/kernels/workspace.ts";

/** Addresses and sizes, as `addRows` takes them. */
export interface HistogramLayout {
  readonly bins: number;
  readonly stride: number;
  readonly offsets: number;
  readonly width: number;
  readonly gradients: number;
  readonly cellCount: number;
}

interface SharedWork extends HistogramLayout {
  readonly memory: SharedMemory;
  readonly board: Int32Array;
  /** A histogram for each slice but the first. */
  readonly spares: readonly Int32Array[];
}

/** The board's words: the slices that nobody has claimed, or -1 at the end; those unfinished; and the node's rows. */
const [UNCLAIMED, UNFINISHED, ROWS, COUNT, SLICES] = [0, 1, 2, 3, 4];
/** About 0.2 ms. Waking a thread takes longer than most gaps between two histograms. */
const SPINS = 50_000;
const WAIT_MILLISECONDS = 50;
/** In rows times inputs. A smaller slice does not repay adding up its histogram. */
const SMALLEST_SLICE = 30_000;

export function addRows(
  kernels: BoostKernels,
  layout: HistogramLayout,
  rows: number,
  count: number,
  histogram: number,
): void {
  kernels.addRows(rows, count, layout.bins, layout.stride, layout.offsets, layout.width, layout.gradients, histogram);
}

function addSlice(kernels: BoostKernels, work: SharedWork, slice: number, histogram: number): void {
  const { board } = work;
  const [start, end] = [slice, slice + 1].map((edge) => Math.floor((edge * board[COUNT]) / board[SLICES]));
  addRows(kernels, work, board[ROWS] + 4 * start, end - start, histogram);
}

/** Does slices until none is unclaimed. */
function claimSlices(kernels: BoostKernels, work: SharedWork): void {
  const { board, spares } = work;
  for (let slice; (slice = Atomics.load(board, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(board, UNCLAIMED, slice, slice - 1) !== slice) continue;
    addSlice(kernels, work, slice, spares[slice - 1].fill(0).byteOffset);
    if (Atomics.sub(board, UNFINISHED, 1) === 1) Atomics.notify(board, UNFINISHED);
  }
}

function awaitChange(board: Int32Array, word: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(board, word) !== value) return;
  Atomics.wait(board, word, value, WAIT_MILLISECONDS);
}

/** A part is one thread's help, from the first tree to the last. */
export const helpWithHistograms: Job<SharedWork, null> = {
  name: "helpWithHistograms",
  start: (work) => async (_, pace) => {
    const kernels = kernelsIn(work.memory);
    if (!kernels) return null;
    while (Atomics.load(work.board, UNCLAIMED) >= 0) {
      await pace();
      claimSlices(kernels, work);
      awaitChange(work.board, UNCLAIMED, 0);
    }
    return null;
  },
};

/** Other threads that help to build histograms. One that is late or absent only costs time. */
export class HistogramThreads {
  private readonly kernels: BoostKernels;
  private readonly work: SharedWork;
  private readonly pool: WorkerPool<null> | undefined;

  constructor(kernels: BoostKernels, work: Omit<SharedWork, "board">) {
    this.kernels = kernels;
    this.work = { ...work, board: new Int32Array(new SharedArrayBuffer(4 * (SLICES + 1))) };
    this.pool = startPool(work.spares.length, helpWithHistograms.name, this.work, work.spares.length);
  }

  addRows(rows: number, count: number, histogram: number): void {
    const { kernels, work } = this;
    const { board, spares, width, cellCount } = work;
    const others = Math.min(spares.length, Math.floor((count * width) / Math.max(SMALLEST_SLICE, 4 * cellCount)) - 1);
    if (others < 1) return addRows(kernels, work, rows, count, histogram);
    board.set([rows, count, others + 1], ROWS);
    Atomics.store(board, UNFINISHED, others);
    Atomics.store(board, UNCLAIMED, others);
    Atomics.notify(board, UNCLAIMED, others);
    addSlice(kernels, work, 0, histogram);
    claimSlices(kernels, work);
    for (let left; (left = Atomics.load(board, UNFINISHED)) > 0;) awaitChange(board, UNFINISHED, left);
    for (let at = 0; at < others; at++) kernels.combineHistograms(histogram, spares[at].byteOffset, cellCount, 1);
  }

  async release(): Promise<void> {
    Atomics.store(this.work.board, UNCLAIMED, -1);
    Atomics.notify(this.work.board, UNCLAIMED);
    await this.pool?.release();
  }
}
