import { indexesWhere } from "../base/arrays.ts";
import type { RunControl } from "../base/task.ts";
import { writeAll } from "../files/atomic.ts";
import { checkNotAnInput } from "../files/identity.ts";
import type { ReadOptions } from "../formats/options.ts";
import { readBatches } from "../formats/read.ts";
import { csvPieces } from "../formats/text/write.ts";
import { score, type ScoreOptions } from "../methods/score.ts";
import type { Model } from "../models/model.ts";
import type { Unchecked } from "../options/resolve.ts";
import type { Method } from "../pipeline/method.ts";
import type { Report } from "../report/report.ts";
import { type Table, takeRows } from "../table/table.ts";
import { withSource } from "./inputs.ts";
import { endingOf } from "./outputs.ts";

const BATCH_CELLS = 500_000;
const ADDED_CELLS = 2_000_000;

function* slicesOf(batch: Table, addedColumns: number): Generator<Table> {
  const size = Math.ceil(ADDED_CELLS / addedColumns);
  const rows = indexesWhere(batch.rowCount);
  for (let start = 0; start === 0 || start < rows.length; start += size)
    yield takeRows(batch, rows.subarray(start, start + size));
}

/** Passes a file through a method batch by batch, into a CSV file, so that neither has to fit in memory. */
export function streamThrough(
  startBatches: NonNullable<Method["startBatches"]>,
  files: { readonly input: string; readonly output: string },
  options: { readonly method: Unchecked; readonly reading: Unchecked },
  control: RunControl,
): Promise<Report> {
  // Only the reader reports progress, since it alone knows the position in the file.
  const quiet = { ...control, onProgress: undefined };
  const run = startBatches(options.method, quiet);
  return withSource(files.input, async (source) => {
    async function* results(): AsyncGenerator<Table> {
      for await (const batch of readBatches(source, options.reading, control, BATCH_CELLS))
        for (const slice of slicesOf(batch, run.addedColumns ?? 0)) yield await run.add(slice);
    }
    await writeAll([{ path: files.output, pieces: () => csvPieces(results(), { reusesMemory: true }) }], quiet);
    return run.finish();
  });
}

/**
 * Scores a file into a CSV file. Delimited text streams, so it may be larger than memory. The report's records are the
 * first few thousand only.
 */
export async function scoreFile(
  model: Model,
  input: string,
  output: string,
  options: ScoreOptions & ReadOptions = {},
  control: RunControl = {},
): Promise<Report> {
  endingOf(output, [".csv"]);
  await checkNotAnInput(output, [input]);
  const entries = Object.entries(options);
  const [method, reading] = [true, false].map((isOwn) =>
    Object.fromEntries(entries.filter(([key]) => Object.hasOwn(score.options, key) === isOwn)),
  );
  if (!score.startBatches) throw new Error("Scoring must work in batches.");
  return streamThrough(score.startBatches, { input, output }, { method: { ...method, model }, reading }, control);
}
