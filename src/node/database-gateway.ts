import { createHash } from "node:crypto";
import { open, rm } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { messageOf, Refusal } from "../base/problems.ts";
import { temporaryFolder } from "../files/temporary.ts";
import { isDatabaseUrl } from "../formats/database-address.ts";
import { type DatabaseRequest, messageLine, tableMessage } from "../formats/database-wire.ts";
import { readOptions } from "../formats/options.ts";
import { resolveOptions } from "../options/resolve.ts";
import { databaseAt } from "./inputs.ts";
import type { Database } from "../databases/connect.ts";
import { PASSWORD_VARIABLE } from "../databases/faults.ts";
import { listTables, readDatabase } from "../databases/read.ts";

const requestSchema: z.ZodType<DatabaseRequest> = z.strictObject({
  url: z.string().optional(),
  fileName: z.string().optional(),
  password: z.string().optional(),
  reading: z.record(z.string(), z.unknown()).optional(),
});

const LONGEST_LINE = 1_000_000;

/** Returns the request, and writes the bytes that follow it to a file. Their hash identifies the file. */
async function receive(
  body: AsyncIterable<Buffer>,
  path: string,
): Promise<DatabaseRequest & { readonly hash: string }> {
  const [file, hash] = [await open(path, "wx"), createHash("sha256")];
  let [line, isWhole] = [Buffer.alloc(0), false];
  try {
    for await (const chunk of body) {
      const end: number = isWhole ? 0 : chunk.indexOf("\n") + 1 || chunk.length;
      if (!isWhole) line = Buffer.concat([line, chunk.subarray(0, end)]);
      isWhole = line.at(-1) === 10;
      if (line.length > LONGEST_LINE) break;
      hash.update(chunk.subarray(end));
      await file.appendFile(chunk.subarray(end));
    }
    return { ...requestSchema.parse(JSON.parse(line.toString())), hash: hash.digest("hex") };
  } catch {
    throw new Refusal("bad-request", "The workbench's request did not arrive whole. Try again.");
  } finally {
    await file.close();
  }
}

/** Reads databases for the workbench. Passwords stay in here, and go when the server stops. */
export class Gateway {
  /** By URL, or by a file's hash. */
  private readonly signedIn = new Map<string, string | undefined>();

  constructor(first?: Database) {
    if (first) this.signedIn.set(first.location, first.password);
  }

  private async databaseFor(request: DatabaseRequest, hash: string, path: string): Promise<[Database, id: string]> {
    const { url, fileName = "the file", reading } = request;
    const found = url === undefined || isDatabaseUrl(url) ? await databaseAt(url ?? path) : undefined;
    if (!found) {
      const message =
        "That is no database's address. Write it as postgresql://USER@HOST/DATABASE, or start it with mysql://, mariadb://, sqlserver://, oracle://, clickhouse:// or odbc:.";
      throw new Refusal("bad-address", message);
    }
    const id = url === undefined ? hash : found.location;
    // A project from someone else must not reach a server, with this user's rights, merely by being opened.
    if (reading && url !== undefined && !this.signedIn.has(id))
      throw new Refusal("not-signed-in", `${found.name} is not connected yet. Select its step, and choose Database.`);
    const password = request.password ?? found.password ?? this.signedIn.get(id);
    return [{ ...found, password, name: url === undefined ? fileName : found.name }, id];
  }

  async answer(body: AsyncIterable<Buffer>, signal: AbortSignal): Promise<Iterable<string | Uint8Array>> {
    const folder = await temporaryFolder();
    try {
      const path = join(folder, "database");
      const request = await receive(body, path);
      const [database, id] = await this.databaseFor(request, request.hash, path);
      const settings = resolveOptions(readOptions, request.reading ?? {});
      if (request.reading)
        for await (const table of readDatabase(database, settings, { signal }, Infinity)) return tableMessage(table);
      const tables = await listTables(database, settings.maxWait, signal);
      this.signedIn.set(id, database.password);
      return [messageLine({ tables })];
    } catch (error) {
      const { code, option } = error instanceof Refusal ? error : new Refusal("bug", "");
      const message = messageOf(error).replace(
        new RegExp(`in ${PASSWORD_VARIABLE}(, or in the URL)?`),
        "under Database",
      );
      return [
        messageLine({
          refusal: { code, message, option, detail: error instanceof Refusal ? error.detail : undefined },
        }),
      ];
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }
}
