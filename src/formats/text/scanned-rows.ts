import { Kind } from "../grid/column.ts";
import type { Grid } from "../grid/grid.ts";
import { decodeBytes } from "./encoding.ts";
import { keepsSpellings, setField, staysText } from "./fields.ts";
import type { KnownFields } from "./known-fields.ts";
import type { Scanned } from "./scan.ts";

const QUOTE = 34;

/** Maps UTF-8 byte offsets to string offsets. They must be requested in ascending order. */
function charactersIn(bytes: Uint8Array): (offset: number) => number {
  let [at, count] = [0, 0];
  return (offset) => {
    for (; at < offset; at++) count += bytes[at] >= 0xf0 ? 2 : Number((bytes[at] & 0xc0) !== 0x80);
    return count;
  };
}

interface ScanContext {
  readonly encoding: string;
  readonly known: KnownFields;
  /** The columns whose numbers are not stored. */
  readonly discarded?: ReadonlySet<number>;
}

/** Adds the rows that the kernel took, as the parser would have. False, with nothing added, if they hold signs of damage. */
export function addScanned(
  grid: Grid,
  firstRow: number,
  found: Scanned,
  bytes: Uint8Array,
  { encoding, known, discarded }: ScanContext,
): boolean {
  const scanned = known.fill(grid, found, bytes);
  const { rows, width, length, kinds, others } = scanned;
  // A browser decodes no shared memory, hence the copy. A decoder would drop a byte-order mark at the start.
  const text = others.length > 0 ? decodeBytes(bytes.slice(0, length), encoding) : "";
  if (text.includes("\0") || text.includes("\ufffd") || (bytes[0] === 0xef && bytes[1] === 0xbb)) return false;
  grid.appendRows(firstRow, scanned, discarded);
  const placeOf = text.length === length ? undefined : charactersIn(bytes);
  for (let at = 0; at < others.length; at += 3) {
    const column = others[at] % width;
    const row = (others[at] - column) / width;
    if (kinds[column * rows + row] === Kind.number && (discarded?.has(column) || !keepsSpellings(grid, column)))
      continue;
    const start = placeOf ? placeOf(others[at + 1]) : others[at + 1];
    const end = placeOf ? placeOf(others[at + 2]) : others[at + 2];
    const earlierTexts = grid.columns[column]?.texts.length ?? 0;
    if (text.charCodeAt(start) !== QUOTE) setField(grid, firstRow + row, column, text, start, end);
    else {
      const inside = text.slice(start + 1, end - 1).replaceAll('""', '"');
      setField(grid, firstRow + row, column, inside, 0, inside.length, true);
    }
    // Only what comes a second time is remembered, so a column of identifiers takes no room.
    const cells = grid.columns[column];
    const place = grid.rowCount - rows + row;
    if (cells?.kinds[place] !== Kind.text || cells.texts.length > earlierTexts) continue;
    const code = cells.values[place];
    if (staysText(cells.texts[code])) known.remember(column, others[at + 1], others[at + 2], code);
  }
  return true;
}
