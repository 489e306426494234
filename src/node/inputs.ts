import { type FileHandle, open, readdir, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { nearestNames } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { listed } from "../base/words.ts";
import { EXAMPLE_PREFIX, exampleSource } from "../examples/examples.ts";
import { engineOfFile, engineOfUrl, isDatabaseUrl, separatePassword } from "../formats/database-address.ts";
import { readModelSource } from "../formats/model-file.ts";
import type { ReadOptions } from "../formats/options.ts";
import { readSource } from "../formats/read.ts";
import { type ByteSource, bytesSource } from "../formats/source.ts";
import type { Model } from "../models/model.ts";
import type { Table } from "../table/table.ts";
import type { Database } from "../databases/connect.ts";
import { codeOf, explained } from "../files/errors.ts";
import { temporaryFolder } from "../files/temporary.ts";
import { inflateNatively } from "./inflate.ts";

async function refuseMissing(path: string): Promise<Refusal> {
  if (/^[a-z][\w+.:-]+:\/\//i.test(path)) {
    const message =
      "The input is a URL, but not one of a database: those start with postgresql://, mysql://, mariadb://, sqlserver://, oracle://, clickhouse:// or odbc:. Download a file first, and give an SQLite or Access file by its path.";
    return new Refusal("no-such-file", message);
  }
  const near = nearestNames(await readdir(dirname(path)).catch(() => []), basename(path));
  return new Refusal(
    "no-such-file",
    `There is no file ${path}.${near.length > 0 ? ` Did you mean ${listed(near, { joiner: "or" })}?` : ""}`,
  );
}

async function sourceOf(path: string, file: FileHandle): Promise<ByteSource> {
  const [name, status] = [basename(path), await file.stat()];
  // A pipe can be read only once, and only in order.
  if (!status.isFile()) return bytesSource(name, await file.readFile());
  return {
    name,
    size: status.size,
    inflate: inflateNatively,
    async read(offset, length, scratch) {
      const wanted = Math.max(0, Math.min(length, status.size - offset));
      const bytes = scratch?.subarray(0, wanted) ?? new Uint8Array(wanted);
      for (let filled = 0; filled < bytes.length;) {
        const { bytesRead } = await file.read(bytes, filled, Math.min(bytes.length - filled, 2 ** 30), offset + filled);
        if (bytesRead === 0) throw new Refusal("cannot-read", `${path} changed while it was being read. Try again.`);
        filled += bytesRead;
      }
      return bytes;
    },
  };
}

export const isFile = (input: string | undefined): input is string =>
  input !== undefined && input !== "-" && !input.startsWith(EXAMPLE_PREFIX) && !isDatabaseUrl(input);

/** The database that an input names, if any: a URL, or an SQLite or Access file. */
export async function databaseAt(input: string): Promise<Database | undefined> {
  const server = engineOfUrl(input);
  if (server) {
    const { url, password } = separatePassword(input);
    return { engine: server, location: url, name: server === "odbc" ? url : url.split("?")[0], password };
  }
  // Peeking into a pipe would consume it.
  if (!isFile(input) || !(await stat(input).catch(() => undefined))?.isFile()) return undefined;
  const file = await open(input).catch(() => undefined);
  const start = await file?.read(new Uint8Array(32), 0, 32, 0).finally(() => file.close());
  const engine = start && engineOfFile(start.buffer);
  return engine && { engine, location: input, name: basename(input) };
}

function readerOf(database: Database): NonNullable<ByteSource["readDatabase"]> {
  return async function* (settings, control, batchCells) {
    yield* (await import("../databases/read.ts")).readDatabase(database, settings, control, batchCells);
  };
}

/** For a database held as bytes, as in a project. Its reader needs a file, so they are written to a temporary one. */
export async function withDatabaseReader(source: ByteSource): Promise<ByteSource> {
  const engine = engineOfFile(await source.read(0, 32));
  if (!engine) return source;
  return {
    ...source,
    async *readDatabase(...request) {
      const folder = await temporaryFolder();
      try {
        const location = join(folder, "database");
        await writeFile(location, await source.read(0, source.size));
        yield* readerOf({ engine, location, name: source.name })(...request);
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },
  };
}

const stayOpen = (): Promise<void> => Promise.resolve();

/** Opens a file, a database, `-` or `example:NAME`. */
export async function openSource(input: string): Promise<{ source: ByteSource; close: () => Promise<void> }> {
  if (input.startsWith(EXAMPLE_PREFIX))
    return { source: await exampleSource(input.slice(EXAMPLE_PREFIX.length)), close: stayOpen };
  if (input === "-") {
    if (process.stdin.isTTY)
      throw new Refusal("no-table", "The input - stands for standard input, but nothing is piped in.");
    return {
      source: await withDatabaseReader(bytesSource("standard input", await buffer(process.stdin))),
      close: stayOpen,
    };
  }
  const database = await databaseAt(input);
  const readDatabase = database && readerOf(database);
  if (database && !isFile(input))
    return { source: { ...bytesSource(database.name, new Uint8Array()), readDatabase }, close: stayOpen };
  const file = await open(input).catch(async (error: unknown) => {
    throw codeOf(error) === "ENOENT" ? await refuseMissing(input) : explained(error, "read", input);
  });
  try {
    return { source: { ...(await sourceOf(input, file)), readDatabase }, close: () => file.close() };
  } catch (error) {
    await file.close();
    throw explained(error, "read", input);
  }
}

export async function withSource<T>(input: string, use: (source: ByteSource) => Promise<T>): Promise<T> {
  const { source, close } = await openSource(input);
  return use(source).finally(close);
}

/** Reads a table from a file in any format, from a database, from standard input (`-`), or from `example:NAME`. */
export function readTable(input: string, options: ReadOptions = {}, control: RunControl = {}): Promise<Table> {
  return withSource(input, (source) => readSource(source, options, control));
}

/** Reads a model file, or the model in a report workbook. `sheet` chooses among several there. */
export function readModel(path: string, options: { readonly sheet?: string } = {}): Promise<Model> {
  return withSource(path, (source) => readModelSource(source, options.sheet));
}
