import { msg } from "../../base/message.ts";
import { detailOf, Refusal } from "../../base/problems.ts";
import { type Database, withConnection } from "../connect.ts";
import type { DescribedOrigin } from "../pushdown/relation.ts";

/** `write` collects the statements that clean up if it fails. `outcome` then tells the user that nothing is left. */
export async function withUndo<T>(
  database: Database,
  origin: DescribedOrigin,
  outcome: string,
  write: (undo: string[]) => Promise<T>,
): Promise<T> {
  const undo: string[] = [];
  try {
    return await write(undo);
  } catch (error) {
    // Closing undoes the transaction. What lay outside it is cleared up on a new connection, as this one may be lost.
    await origin.connection.close();
    for (const statement of undo) {
      const access = { mayWrite: true, maxWait: origin.reading.maxWait };
      await withConnection(database, access, (connection) => connection.execute(statement)).catch(() => 0);
    }
    throw error instanceof Refusal && /^(connection-lost|database-error|shard-down|table-changed)$/.test(error.code)
      ? new Refusal(error.code, msg`${detailOf(error)} ${outcome}`)
      : error;
  }
}
