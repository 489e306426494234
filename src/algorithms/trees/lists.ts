import type { Kernels } from "../../numeric/kernels/signatures.ts";
import { type Lengths, ownWorkspace, type Workspace } from "../../numeric/kernels/workspace.ts";
import type { CodedInput } from "./inputs.ts";

/** Stable partition, with the rows that go left first. Returns how many they are. */
function plainDivide(stretch: Int32Array, isLeft: Uint8Array, spare: Int32Array): number {
  let left = 0;
  let right = 0;
  for (const row of stretch) {
    if (isLeft[row]) stretch[left++] = row;
    else spare[right++] = row;
  }
  stretch.set(spare.subarray(0, right), left);
  return left;
}

function sortByCode({ codes, codeCount }: CodedInput, order: Int32Array, ends: Int32Array): void {
  ends.fill(0, 0, codeCount);
  for (let row = 0; row < codes.length; row++) ends[codes[row]]++;
  for (let code = 1; code < codeCount; code++) ends[code] += ends[code - 1];
  for (let row = codes.length - 1; row >= 0; row--) order[--ends[codes[row]]] = row;
}

/** An input whose rows are kept in order. */
export interface SortedInput {
  readonly order: Int32Array;
  readonly codes: Int32Array;
}

export type ListSpace = Workspace<
  Lengths<"orders" | "codes" | "rows" | "spare", Int32ArrayConstructor> &
    Lengths<"draws" | "isLeft", Uint8ArrayConstructor> &
    Lengths<"deviations" | "bar", Float64ArrayConstructor>
>;

/** Memory for up to `mostSorted` inputs. What goes unused costs nothing. */
export function listSpace(mostSorted: number, rowCount: number): ListSpace | undefined {
  return ownWorkspace({
    orders: [Int32Array, mostSorted * rowCount],
    codes: [Int32Array, mostSorted * rowCount],
    rows: [Int32Array, rowCount],
    spare: [Int32Array, rowCount],
    draws: [Uint8Array, rowCount],
    isLeft: [Uint8Array, rowCount],
    deviations: [Float64Array, rowCount],
    bar: [Float64Array, 1],
  });
}

/**
 * The training rows in their own order, and in that of each sorted input. The lists are partitioned with the nodes, so
 * a node has the same range in all, and nothing is sorted again. They are in the kernels' memory.
 */
export class RowLists {
  readonly kernels: Kernels | undefined;
  readonly rows: Int32Array;
  /** By input. */
  readonly sorted: readonly (SortedInput | undefined)[];
  /** These three are by row. */
  readonly draws: Uint8Array;
  readonly deviations: Float64Array;
  readonly isLeft: Uint8Array;
  /** The gain to beat, which the scan kernel reads and updates. */
  readonly bar: Float64Array;
  private readonly inputs: readonly CodedInput[];
  /** Copies of the unpartitioned orders, made once a second tree shows that they will be reused. */
  private kept?: readonly Int32Array[];
  private isFresh = true;
  /** Those of the inputs, one after another. */
  private readonly orders: readonly Int32Array[];
  private readonly spare: Int32Array;

  /** Passing `existing` saves a copy of the codes, if `codeInputs` put them there. */
  constructor(inputs: readonly CodedInput[], rowCount: number, existing?: ListSpace) {
    const own = inputs.filter(({ isSorted }) => isSorted);
    const space = existing ?? listSpace(own.length, rowCount);
    this.inputs = own;
    this.kernels = space?.kernels;
    this.kernels?.prepareDividing();
    this.rows = space?.rows ?? new Int32Array(rowCount);
    this.spare = space?.spare ?? new Int32Array(rowCount);
    this.draws = space?.draws ?? new Uint8Array(rowCount);
    this.isLeft = space?.isLeft ?? new Uint8Array(rowCount);
    this.deviations = space?.deviations ?? new Float64Array(rowCount);
    this.bar = space?.bar ?? new Float64Array(1);
    const lists = own.map(({ codes }, at): SortedInput => {
      if (!space) return { order: new Int32Array(rowCount), codes };
      const [start, end] = [at * rowCount, (at + 1) * rowCount];
      space.codes.set(codes, start);
      return { order: space.orders.subarray(start, end), codes: space.codes.subarray(start, end) };
    });
    this.orders = lists.map(({ order }) => order);
    this.sorted = inputs.map((input) => lists[own.indexOf(input)]);
  }

  /** Lays out the rows that were drawn, or all, for a new tree. Returns how many there are. */
  reset(drawn: Uint8Array | undefined): number {
    const { rows, draws, isLeft } = this;
    if (drawn) draws.set(drawn);
    else draws.fill(1);
    for (let row = 0; row < rows.length; row++) {
      rows[row] = row;
      isLeft[row] = Number(draws[row] > 0);
    }
    if (this.kept) this.kept.forEach((order, at) => this.orders[at].set(order));
    else {
      this.inputs.forEach((input, at) => sortByCode(input, this.orders[at], this.spare));
      if (!this.isFresh) this.kept = this.orders.map((order) => order.slice());
      this.isFresh = false;
    }
    return draws.includes(0) ? this.divide(0, rows.length, true) : rows.length;
  }

  /** Partitions a node's rows by `isLeft`, in the sorted lists too if still needed. Returns where the left ones end. */
  divide(start: number, end: number, inAllLists: boolean): number {
    const { kernels, orders, rows, isLeft, spare } = this;
    if (!kernels) {
      for (const order of inAllLists ? orders : []) plainDivide(order.subarray(start, end), isLeft, spare);
      return start + plainDivide(rows.subarray(start, end), isLeft, spare);
    }
    const [marks, scratch] = [isLeft.byteOffset, spare.byteOffset];
    if (inAllLists && orders.length > 0)
      kernels.divideEach(orders[0].byteOffset + 4 * start, orders.length, rows.byteLength, end - start, marks, scratch);
    return start + kernels.divide(rows.byteOffset + 4 * start, end - start, marks, scratch);
  }
}
