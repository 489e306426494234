// The fast path for delimited text. A kernel scans plain rows from whole lines, on any thread, assuming that they do
// not start inside quotes. The parser checks that assumption, and reads all that the kernel leaves.

import type { Pace } from "../../base/task.ts";
import { inParts, type Job, shared } from "../../base/threads.ts";
import { scratchWorkspace } from "../../numeric/kernels/workspace.ts";
import type { CellBlock } from "../grid/grid.ts";
import type { ByteSource } from "../source.ts";

const LF = 10;
export const CHUNK_BYTES = 128 * 1024;
/** Threads synchronize after this many chunks each. */
const CHUNKS_IN_ROUND = 16;
const MOST_THREADS = 4;

/** The leading rows of a chunk that the kernel could scan. */
export interface Scanned extends CellBlock {
  /** How many bytes they take. */
  readonly length: number;
  /** For each field that is neither empty nor a plain number, its position among all fields, its start and its end. */
  readonly others: Uint32Array;
}

type ScannedCells = Pick<Scanned, "kinds" | "values" | "others">;
type LineCounts = [rows: number, length: number, others: number];

/** A chunk that does not start and end at line boundaries is not scanned. */
interface ByteRange {
  readonly start: number;
  readonly end: number;
  readonly isLines: boolean;
}

interface Round {
  readonly bytes: Uint8Array;
  readonly chunks: readonly ByteRange[];
  readonly delimiter: number;
  readonly width: number;
  /** Output buffers for the cells of each chunk, one after another. */
  readonly cells: ScannedCells;
}

function cellsOf({ cells }: Round, part: number): ScannedCells {
  const start = part * CHUNK_BYTES;
  return {
    kinds: cells.kinds.subarray(start),
    values: cells.values.subarray(start),
    others: cells.others.subarray(3 * start),
  };
}

function scanChunk(round: Round, part: number): LineCounts {
  const { delimiter, width } = round;
  const { start, end, isLines } = round.chunks[part];
  // A cell takes a byte at least. An odd count keeps the columns from colliding in the CPU cache.
  const capacity = Math.floor(CHUNK_BYTES / width) | 1;
  const space = scratchWorkspace({
    bytes: [Uint8Array, CHUNK_BYTES],
    kinds: [Uint8Array, capacity * width],
    values: [Float64Array, capacity * width],
    others: [Uint32Array, 3 * CHUNK_BYTES],
    counts: [Uint32Array, 3],
  });
  if (!space || !isLines) return [0, 0, 0];
  const { kernels, bytes, kinds, values, others, counts } = space;
  bytes.set(round.bytes.subarray(start, end));
  const outputs = [kinds.byteOffset, values.byteOffset, others.byteOffset, counts.byteOffset] as const;
  kernels.scanDelimited(bytes.byteOffset, end - start, delimiter, width, capacity, ...outputs);
  const [rows, length, otherCount] = counts;
  const cells = cellsOf(round, part);
  for (let column = 0, from = 0; column < width; column++, from += capacity) {
    cells.kinds.set(kinds.subarray(from, from + rows), column * rows);
    cells.values.set(values.subarray(from, from + rows), column * rows);
  }
  cells.others.set(others.subarray(0, 3 * otherCount));
  return [rows, length, otherCount];
}

export const scanLines: Job<Round, LineCounts> = {
  name: "scanLines",
  start: (round) => (part) => scanChunk(round, part),
};

/** The kernel needs an encoding in which a byte below 128 is always that ASCII character, and a delimiter that no number holds. */
export function canScan(encoding: string, delimiter: string): boolean {
  return /^(utf-8|windows-125\d|iso-8859-\d+)$/.test(encoding) && /^[\t,;|:]?$/.test(delimiter);
}

function chunkRanges(bytes: Uint8Array, most: number, followsLine: boolean): ByteRange[] {
  const chunks = [];
  for (let start = 0; start < bytes.length && chunks.length < most;) {
    const limit = Math.min(bytes.length, start + CHUNK_BYTES);
    const lines = bytes.subarray(start, limit).lastIndexOf(LF) + 1;
    const end = lines > 0 ? start + lines : limit;
    chunks.push({ start, end, isLines: lines > 0 && (start === 0 ? followsLine : bytes[start - 1] === LF) });
    start = end;
  }
  return chunks;
}

/** Valid until the next piece is requested. */
export interface Piece {
  readonly bytes: Uint8Array;
  readonly scanned?: Scanned;
}

export interface ScanPlan {
  readonly delimiter: string;
  readonly threads: number;
  /** How many fields the latest row had. */
  readonly width: () => number;
}

/** Enough to find the number of fields in a row. */
const OPENING_BYTES = 16 * 1024;

/** A file's bytes in order. The opening is never scanned, since titles and names stand there. */
export async function* scannedPieces(source: ByteSource, plan: ScanPlan, pace: Pace): AsyncGenerator<Piece> {
  const opening = await source.read(0, OPENING_BYTES);
  let offset = source.size > OPENING_BYTES ? opening.lastIndexOf(LF) + 1 || opening.length : opening.length;
  let followsLine = opening[offset - 1] === LF;
  yield { bytes: opening.subarray(0, offset) };
  if (offset === source.size) return;

  const threads = Math.min(plan.threads, MOST_THREADS);
  const most = threads > 1 ? threads * CHUNKS_IN_ROUND : 4;
  const bufferSize = most * CHUNK_BYTES;
  // Shared memory is slower to copy.
  const array: typeof shared =
    threads > 1 ? shared : (type, length) => new type(new ArrayBuffer(length * type.BYTES_PER_ELEMENT));
  const cells = {
    kinds: array(Uint8Array, bufferSize),
    values: array(Float64Array, bufferSize),
    others: array(Uint32Array, 3 * bufferSize),
  };
  const buffers = [array(Uint8Array, bufferSize), array(Uint8Array, bufferSize)];
  const readOn = (turn: number): Promise<Uint8Array> => {
    const reading = readInto(source, offset, buffers[turn % 2]);
    // It is awaited a round later, or never.
    reading.catch(() => undefined);
    return reading;
  };
  for (let turn = 0, reading = readOn(turn); offset < source.size; turn++) {
    const bytes = await reading;
    const chunks = chunkRanges(bytes, most, followsLine);
    const { end: length } = chunks[chunks.length - 1];
    [offset, followsLine] = [offset + length, bytes[length - 1] === LF];
    reading = readOn(turn + 1);
    const width = Math.max(1, plan.width());
    const round = { bytes, chunks, cells, width, delimiter: plan.delimiter.codePointAt(0) ?? -1 };
    const paceHere: Pace = (done = 0) => pace((offset - (1 - done) * length) / source.size);
    let part = 0;
    for await (const [rows, taken, others] of inParts(scanLines, round, { count: chunks.length, threads }, paceHere)) {
      const [{ start, end }, own] = [chunks[part], cellsOf(round, part++)];
      const scanned = { ...own, others: own.others.subarray(0, 3 * others), rows, width, length: taken };
      yield { bytes: bytes.subarray(start, end), ...(rows > 0 && { scanned }) };
    }
  }
}

async function readInto(source: ByteSource, offset: number, buffer: Uint8Array): Promise<Uint8Array> {
  const bytes = await source.read(offset, buffer.length, buffer);
  if (bytes.buffer !== buffer.buffer) buffer.set(bytes);
  return buffer.subarray(0, bytes.length);
}
