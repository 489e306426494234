// Rows of a large table as UTF-8, without a string for each cell.

const [ZERO, MINUS, POINT] = [48, 45, 46];
const PIECE_BYTES = 32 * 1024;
/** More than any number takes. */
const LONGEST_NUMBER = 32;
const MILLION = 1_000_000;

const encoder = new TextEncoder();

/** For text that is written again and again. */
export const encoded = (text: string): Uint8Array => encoder.encode(text);

export class RowBytes {
  length = 0;
  private bytes = new Uint8Array(2 * PIECE_BYTES);

  private reserve(count: number): void {
    const { bytes, length } = this;
    if (length + count > bytes.length) (this.bytes = new Uint8Array(2 * (length + count))).set(bytes);
  }

  add(more: Uint8Array): void {
    this.reserve(more.length);
    const { bytes, length } = this;
    for (let at = 0; at < more.length; at++) bytes[length + at] = more[at];
    this.length += more.length;
  }

  addText(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 127) return this.add(encoded(text));
      bytes[length + at] = code;
    }
    this.length += text.length;
  }

  /** As `String` spells it. Most numbers in a table have few digits, and those are spelled here. */
  addNumber(value: number): void {
    const size = Math.abs(value);
    const millionths = Math.floor(size * MILLION + 0.5);
    if (!(size < 1e9 && millionths / MILLION === size)) return this.addText(String(value));
    this.reserve(LONGEST_NUMBER);
    const { bytes } = this;
    let end = this.length;
    if (value < 0) bytes[end++] = MINUS;
    const whole = size | 0;
    for (let rest = whole; rest > 9; rest = (rest / 10) | 0) end++;
    for (let rest = whole, at = end++; at === end - 1 || rest > 0; rest = (rest / 10) | 0)
      bytes[at--] = ZERO + (rest % 10);
    let fraction = (millionths - whole * MILLION) | 0;
    if (fraction > 0) bytes[end++] = POINT;
    for (; fraction > 0; fraction = (fraction % 100_000) * 10) bytes[end++] = ZERO + ((fraction / 100_000) | 0);
    this.length = end;
  }

  /** One row, valid until the next is added. */
  only(addRow: (row: number) => void, row: number): Uint8Array {
    this.length = 0;
    addRow(row);
    return this.bytes.subarray(0, this.length);
  }

  /** The rows in pieces that are worth passing on. */
  *pieces(rowCount: number, addRow: (row: number) => void): Generator<Uint8Array> {
    for (let row = 0; row < rowCount;) {
      for (this.length = 0; row < rowCount && this.length < PIECE_BYTES; row++) addRow(row);
      yield this.bytes.slice(0, this.length);
    }
  }
}
