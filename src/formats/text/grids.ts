import { msg } from "../../base/message.ts";
import { warning } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { quoted } from "../../base/words.ts";
import { Grid } from "../grid/grid.ts";
import { chunksOf } from "../source.ts";
import { setField } from "./fields.ts";
import { KnownFields } from "./known-fields.ts";
import { SEP_LINE, type TextFile, WrongGuess } from "./open.ts";
import { Padding } from "./padding.ts";
import { DelimitedParser } from "./parser.ts";
import { canScan, type Piece, scannedPieces } from "./scan.ts";
import { addScanned } from "./scanned-rows.ts";

function checkCharacters(file: TextFile, text: string): void {
  if (!text.includes("\ufffd") || file.warnings.some(({ code }) => code === "unreadable-characters")) return;
  if (file.isPresumed) throw new WrongGuess();
  const sample = /.{0,12}\ufffd.{0,12}/.exec(text)?.[0] ?? "";
  const message = msg`Some characters of ${file.bytes.name} are not valid ${file.encoding}, or were lost earlier, as in ${quoted(sample)}. Check --encoding.`;
  file.warnings.push(warning("unreadable-characters", message));
}

async function* piecesOf(file: TextFile, width: () => number, pace: Pace): AsyncGenerator<Piece> {
  const { bytes, area, encoding, delimiter, threads } = file;
  if (!area && canScan(encoding, delimiter)) yield* scannedPieces(bytes, { delimiter, threads, width }, pace);
  else for await (const chunk of chunksOf(bytes, pace)) yield { bytes: chunk };
}

/** No batch ends this near either end of the file, so that titles stay with the header, and notes together. */
const UNSPLIT_BYTES = 256 * 1024;

/** Grids of about `batchCells` cells each. */
export async function* gridsOf(
  file: TextFile,
  batchCells: number,
  pace: Pace,
): AsyncGenerator<[grid: Grid, isLast: boolean]> {
  const { bytes, settings, area, encoding } = file;
  const newGrid = (): Grid => new Grid(bytes.name, settings, area);
  let grid = newGrid();
  let full: Grid | undefined;
  let [rows, cells, width, offset, maySplit] = [0, 0, 0, 0, false];
  const countRows = (count: number, fieldCount: number): void => {
    rows += count;
    cells += count * (width = fieldCount);
    if (maySplit && cells >= batchCells && grid.rowCount > 0)
      [full, grid, cells, maySplit] = [grid, newGrid(), 0, false];
  };
  const parser = new DelimitedParser(bytes.name, file.delimiter, settings.maxCellLength, {
    field: (row, column, text, start, end, isQuoted) => setField(grid, row, column, text, start, end, isQuoted),
    endRow(row, fieldCount) {
      grid.endRow(row, fieldCount);
      countRows(1, fieldCount);
    },
  });
  const decoder = new TextDecoder(encoding);
  const known = new KnownFields();
  const padding = new Padding(bytes.name);
  const parse = (text: string): void => {
    checkCharacters(file, text);
    parser.push(padding.strip(offset === 0 ? text.replace(/^\ufeff/, "").replace(SEP_LINE, "") : text, rows));
  };

  for await (const { bytes: piece, scanned } of piecesOf(file, () => width, pace)) {
    maySplit = offset >= UNSPLIT_BYTES && bytes.size - offset > 3 * UNSPLIT_BYTES;
    const discarded = scanned && maySplit ? file.unused?.among(grid, scanned) : undefined;
    const mayTake = parser.isBetweenRows && !padding.mayHaveBegun;
    const isTaken = scanned && mayTake && addScanned(grid, rows, scanned, piece, { encoding, known, discarded });
    if (isTaken) {
      parser.passRows(scanned.rows);
      countRows(scanned.rows, scanned.width);
    }
    // A browser decodes no shared memory, hence the copy.
    const rest = piece.slice(isTaken ? scanned.length : 0);
    if (rest.length > 0) parse(decoder.decode(rest, { stream: true }));
    offset += piece.length;
    if (batchCells === Infinity && !area) grid.expect(offset / bytes.size);
    if (full) yield [full, false];
    full = undefined;
  }
  maySplit = false;
  parse(decoder.decode());
  parser.finish();
  yield [grid, true];
}
