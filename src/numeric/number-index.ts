const bits = new Float64Array(1);
const halves = new Int32Array(bits.buffer);

function hashOf(value: number): number {
  if ((value | 0) === value) return Math.imul(value, 0x9e37_79b1);
  bits[0] = value;
  const mixed = Math.imul(halves[0], 0x85eb_ca6b) ^ halves[1];
  return Math.imul(mixed ^ (mixed >>> 15), 0x9e37_79b1);
}

/** Gives distinct numbers the codes 0, 1, 2… as they come. Several times faster and smaller than a `Map`. */
export class NumberIndex {
  size = 0;
  /** By code. */
  private values = new Float64Array(512);
  /** Open addressing, at most half full. Each slot holds a code plus 1, or 0. */
  private slots = new Int32Array(1024);
  private shift = 22;

  /** The value must not be NaN. */
  codeOf(value: number): number {
    const slot = this.slotOf(value);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.values[this.size] = value;
    this.slots[slot] = ++this.size;
    if (this.size === this.values.length) this.grow();
    return this.size - 1;
  }

  private slotOf(value: number): number {
    const { slots, values } = this;
    let slot = hashOf(value) >>> this.shift;
    while (slots[slot] !== 0 && values[slots[slot] - 1] !== value) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    const old = this.values;
    this.values = new Float64Array(2 * old.length);
    this.values.set(old);
    this.slots = new Int32Array(4 * old.length);
    this.shift--;
    for (let code = 0; code < old.length; code++) this.slots[this.slotOf(old[code])] = code + 1;
  }
}
