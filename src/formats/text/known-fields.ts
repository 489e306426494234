// Categories, keys and dates come again and again. A kernel fills in those that it has been shown, from their bytes.

import { ownWorkspace } from "../../numeric/kernels/workspace.ts";
import type { Grid } from "../grid/grid.ts";
import { CHUNK_BYTES, type Scanned } from "./scan.ts";

const [FIRST_SLOT_BITS, MOST_SLOT_BITS] = [16, 22];
const ENTRY_BYTES = 64 * 2 ** 20;
/** With its head, an entry of such a field takes less than twice this. */
const LONGEST_FIELD = 256;

// oxlint-disable-next-line typescript/explicit-function-return-type -- the layout is the type
function openSpace() {
  // What is never touched takes no memory.
  return ownWorkspace({
    bytes: [Uint8Array, CHUNK_BYTES],
    kinds: [Uint8Array, CHUNK_BYTES],
    values: [Float64Array, CHUNK_BYTES],
    others: [Uint32Array, 3 * CHUNK_BYTES],
    slots: [Uint32Array, 2 ** MOST_SLOT_BITS],
    entries: [Uint8Array, ENTRY_BYTES],
  });
}

export class KnownFields {
  private space: ReturnType<typeof openSpace>;
  /** The codes are positions in this grid's texts. */
  private grid: WeakRef<Grid> | undefined;
  private slotBits = FIRST_SLOT_BITS;
  private count = 0;
  private usedBytes = 0;

  /** The same rows, with the known fields as text cells and no longer among the `others`. Valid until the next call. */
  fill(grid: Grid, scanned: Scanned, source: Uint8Array): Scanned {
    if (scanned.others.length === 0) return scanned;
    this.space ??= openSpace();
    if (!this.space) return scanned;
    if (this.grid?.deref() !== grid) {
      this.grid = new WeakRef(grid);
      this.forget();
    }
    const { kernels, slots, bytes, kinds, values, others } = this.space;
    const { rows, width, length } = scanned;
    bytes.set(source.subarray(0, length));
    kinds.set(scanned.kinds.subarray(0, rows * width));
    values.set(scanned.values.subarray(0, rows * width));
    others.set(scanned.others);
    const fields = [bytes.byteOffset, others.byteOffset, scanned.others.length / 3] as const;
    const cells = [width, rows, kinds.byteOffset, values.byteOffset] as const;
    const left = kernels.fillKnownFields(slots.byteOffset, this.slotBits, ...fields, ...cells);
    return { ...scanned, kinds, values, others: others.subarray(0, 3 * left) };
  }

  /** A field of the rows that were last filled, by its bytes, and the code that it always gets. */
  remember(column: number, start: number, end: number, code: number): void {
    if (!this.space || end - start > LONGEST_FIELD || this.usedBytes > ENTRY_BYTES - 2 * LONGEST_FIELD) return;
    if (2 * this.count >= 2 ** this.slotBits) {
      if (this.slotBits === MOST_SLOT_BITS) return;
      // The fields are shown again as they come.
      this.forget();
      this.slotBits += 3;
    }
    const { kernels, slots, bytes, entries } = this.space;
    const free = entries.byteOffset + this.usedBytes;
    const field = [column, bytes.byteOffset + start, end - start, code] as const;
    const added = kernels.rememberField(slots.byteOffset, this.slotBits, ...field, free) - free;
    this.usedBytes += added;
    this.count += Number(added > 0);
  }

  private forget(): void {
    if (this.count > 0) this.space?.slots.fill(0, 0, 2 ** this.slotBits);
    [this.count, this.usedBytes] = [0, 0];
  }
}
