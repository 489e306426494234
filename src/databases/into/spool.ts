import { open, rm } from "node:fs/promises";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { RunControl } from "../../base/task.ts";
import { explained } from "../../files/errors.ts";
import { temporaryFolder } from "../../files/temporary.ts";
import type { MatchRules } from "../../models/matching.ts";
import type { Model } from "../../models/model.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { startScoring } from "../../pipeline/scoring/start.ts";
import { cellAt, textAt } from "../../table/column.ts";
import type { DriverRow } from "../connection.ts";
import type { DatabaseFindings } from "../pushdown/job.ts";
import type { DescribedOrigin } from "../pushdown/relation.ts";
import { pacedRows } from "../read.ts";
import { Tabulator } from "../tabulate.ts";
import type { WritePlan } from "./plan.ts";

export interface Spooled {
  readonly findings: Findings;
  readonly read: DatabaseFindings["read"];
  /** The carried columns as they were read, and then the results. */
  readonly batches: AsyncIterable<readonly DriverRow[]>;
}

/**
 * Scores the rows here, for a model or an engine that SQL cannot serve. The results wait in a temporary file, since a
 * connection cannot write while it reads, and since the transaction that writes them is then a short one.
 */
export async function withSpooledScores<T>(
  origin: DescribedOrigin,
  plan: WritePlan,
  { model, ...rules }: MatchRules & { readonly model: Model },
  control: RunControl,
  use: (spooled: Spooled) => Promise<T>,
): Promise<T> {
  const folder = await temporaryFolder();
  const file = await open(join(folder, "scores"), "w+");
  // Unlinked while open, so that a killed run leaves nothing behind.
  await rm(folder, { recursive: true }).catch(() => undefined);
  try {
    const scorer = startScoring(model, rules, { ...control, onProgress: undefined });
    const tabulator = new Tabulator(origin.fields, origin.source, origin.reading);
    const positions = plan.carried.map((attribute) => origin.attributes.indexOf(attribute));
    const lengths: number[] = [];
    let read = origin.schema;
    for await (const { rows } of pacedRows(origin, control)) {
      if (rows.length === 0 && read.rowCount > 0) continue;
      const batch = tabulator.add(rows).take();
      read = { ...batch, rowCount: read.rowCount + rows.length };
      const [predicted, probability] = (await scorer.add(batch)).columns.slice(batch.columns.length);
      const scored = rows.map((row, at) => [
        ...positions.map((position) => row[position]),
        ...plan.outputs.map(({ key, type }) =>
          (type === "text" ? textAt : cellAt)(key === "predicted" ? predicted : probability, at),
        ),
      ]);
      const bytes = serialize(scored);
      await file.appendFile(bytes).catch((error: unknown) => {
        throw explained(error, "write", folder);
      });
      lengths.push(bytes.length);
    }
    async function* batches(): AsyncGenerator<readonly DriverRow[]> {
      let position = 0;
      for (const length of lengths) {
        yield deserialize((await file.read(Buffer.alloc(length), 0, length, position)).buffer);
        position += length;
      }
    }
    return await use({ findings: scorer.finish(), read, batches: batches() });
  } finally {
    await file.close();
    await rm(folder, { recursive: true, force: true });
  }
}
