import { Refusal } from "../../base/problems.ts";
import type { RunControl } from "../../base/task.ts";
import type { ReadSettings } from "../../formats/options.ts";
import { type Database, withConnection } from "../connect.ts";
import { findOrigin } from "../origin.ts";
import { type DescribedOrigin, describeOrigin } from "./relation.ts";

interface OriginRequest {
  readonly database: Database;
  readonly reading: ReadSettings;
  readonly mayWrite: boolean;
  /** The caller can read the rows instead, and gets undefined where SQL cannot work on them. */
  readonly isOptional: boolean;
}

/** Connects, and describes the table or the query that is to be worked on. */
export async function withOrigin<T>(
  { database, reading, mayWrite, isOptional }: OriginRequest,
  { signal }: RunControl,
  work: (origin: DescribedOrigin) => Promise<T | undefined>,
): Promise<T | undefined> {
  if (isOptional && (database.engine === "odbc" || database.engine === "access" || reading.type)) return undefined;
  return withConnection(database, { mayWrite, maxWait: reading.maxWait, signal }, async (connection) => {
    const origin = await describeOrigin(await findOrigin(connection, reading), reading).catch((error: unknown) => {
      // Not every statement that gives rows can stand inside another.
      if (isOptional && reading.query !== undefined && error instanceof Refusal && error.code === "database-error")
        return undefined;
      throw error;
    });
    // Nor can columns with one name be told apart there.
    if (!origin || (isOptional && new Set(origin.fields.map(({ name }) => name)).size < origin.fields.length))
      return undefined;
    return work(origin);
  });
}
