import { type InnerControl, type Pace, type RunControl, startStep } from "../../base/task.ts";
import { mostThreads, threadsFor } from "../../base/threads.ts";
import type { Area } from "../../table/address.ts";
import type { Table } from "../../table/table.ts";
import type { Grid } from "../grid/grid.ts";
import { Body } from "../layout/body.ts";
import { findHead, type Head } from "../layout/head.ts";
import type { ReadSettings } from "../options.ts";
import type { ByteSource } from "../source.ts";
import { rangeOf, refuseEmpty, tabulate, ColumnTyper } from "../tabulate.ts";
import { gridsOf } from "./grids.ts";
import { openText, type TextFile, WrongGuess } from "./open.ts";
import { UnusedColumns } from "./unused.ts";

const BYTES_A_MILLISECOND = 400_000;

function headOf(grid: Grid, { settings, area }: TextFile): Head {
  if (grid.rowCount === 0) throw refuseEmpty(grid.place, settings);
  return findHead(grid, { ...settings, isExact: area !== undefined });
}

async function* tablesOf(file: TextFile, control: RunControl, batchCells: number, pace: Pace): AsyncGenerator<Table> {
  const { bytes, settings } = file;
  let first: { head: Head; body: Body; typer: ColumnTyper } | undefined;
  for await (const [grid, isLast] of gridsOf(file, batchCells, pace)) {
    if (!first) {
      const head = headOf(grid, file);
      if (isLast) {
        if (file.unused?.wereRight(grid, head) === false) throw new WrongGuess();
        const table = await tabulate(grid, head, file.source, settings, pace, file.delimiter);
        yield { ...table, warnings: [...file.warnings, ...table.warnings] };
        return;
      }
      first = { head, body: new Body(head), typer: new ColumnTyper(head) };
    }
    await first.typer.count(grid, first.body.rowsOf(grid, isLast), pace);
  }
  if (!first) return;

  const { head, typer } = first;
  typer.decide(settings, file.delimiter);
  const body = new Body(head);
  const again = startStep(control, `Working through ${bytes.name}`);
  let [rowsBefore, lastRow] = [0, head.topRow];
  for await (const [grid, isLast] of gridsOf(file, batchCells, again)) {
    const batch = await typer.convert(grid, body.rowsOf(grid, isLast), () => Promise.resolve(), rowsBefore);
    [rowsBefore, lastRow] = [rowsBefore + batch.rowCount, batch.sheetRows?.at(-1) ?? lastRow];
    const warnings = isLast ? [...file.warnings, ...head.warnings, ...body.warnings(), ...typer.warnings()] : [];
    yield { ...batch, source: { ...file.source, range: rangeOf(head, lastRow), headings: head.headings }, warnings };
  }
}

/**
 * Reads the file as one table, or as batches of about `batchCells` cells. Batches take two passes, so that each column
 * still gets its type from all its cells. The last batch has the warnings and the range of the whole file.
 */
export async function* readDelimited(
  bytes: ByteSource,
  settings: ReadSettings,
  area: Area | undefined,
  control: InnerControl,
  batchCells: number,
): AsyncGenerator<Table> {
  const pace = startStep(control, `Reading ${bytes.name}`);
  const request = {
    bytes,
    settings,
    area,
    threads: threadsFor(mostThreads(control), bytes.size / BYTES_A_MILLISECOND),
  };
  const { unusedAmong } = control;
  const unused = unusedAmong && batchCells === Infinity ? new UnusedColumns(unusedAmong, settings) : undefined;
  try {
    yield* tablesOf(await openText({ ...request, unused }, true, pace), control, batchCells, pace);
  } catch (error) {
    // No table is yielded before the whole file has been seen once, so it is not too late to start again.
    if (!(error instanceof WrongGuess)) throw error;
    yield* tablesOf(await openText(request, false, pace), control, batchCells, pace);
  }
}
