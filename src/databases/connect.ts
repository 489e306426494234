import { noteUnfinished } from "../files/temporary.ts";
import type { Engine } from "../formats/database-address.ts";
import { collectRows, type Connection, type Driver, type Opener, type QueryResult } from "./connection.ts";
import { PASSWORD_VARIABLE, refusalFor, refuseTimeout } from "./faults.ts";

/** A database, not yet opened. */
export interface Database {
  readonly engine: Engine;
  /** A URL without its password, or a file's path. */
  readonly location: string;
  /** For messages and reports. */
  readonly name: string;
  readonly password?: string;
}

const DRIVERS: Record<Engine, () => Promise<{ open: Opener }>> = {
  postgresql: () => import("./drivers/postgresql.ts"),
  mysql: () => import("./drivers/mysql.ts"),
  sqlserver: () => import("./drivers/sqlserver.ts"),
  oracle: () => import("./drivers/oracle.ts"),
  clickhouse: () => import("./drivers/clickhouse.ts"),
  sqlite: () => import("./drivers/sqlite.ts"),
  odbc: () => import("./drivers/odbc.ts"),
  access: () => import("./drivers/odbc.ts").then(({ openAccess }) => ({ open: openAccess })),
};

/** The password variables that each engine's own client reads. */
const OWN_VARIABLES: Partial<Record<Engine, string>> = {
  postgresql: "PGPASSWORD",
  mysql: "MYSQL_PWD",
  sqlserver: "SQLCMDPASSWORD",
  clickhouse: "CLICKHOUSE_PASSWORD",
};

export function passwordOf({ engine, password }: Database): string | undefined {
  return password ?? (process.env[PASSWORD_VARIABLE] || process.env[OWN_VARIABLES[engine] ?? ""] || undefined);
}

/** Rejects once the signal aborts. The work itself goes on. */
function until<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    if (signal.aborted) giveUp();
    signal.addEventListener("abort", giveUp);
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", giveUp));
  });
}

export interface Access {
  readonly mayWrite?: boolean;
  readonly maxWait: number;
  readonly signal?: AbortSignal;
}

async function openDriver(database: Database, { mayWrite = false, maxWait, signal }: Access): Promise<Driver> {
  const { open } = await DRIVERS[database.engine]();
  const password = passwordOf(database);
  // The driver's timeout is a little longer, so that ours fires first and the driver's still frees the socket.
  const opening = open({ location: database.location, password, mayWrite, waitSeconds: maxWait + 1 });
  const limit = database.engine === "sqlite" ? undefined : AbortSignal.timeout(maxWait * 1000);
  try {
    return await until(until(opening, limit), signal);
  } catch (error) {
    void opening.then((late) => late.close()).catch(() => undefined);
    signal?.throwIfAborted();
    throw limit?.aborted ? refuseTimeout(database.name, maxWait) : refusalFor(error, database.name, password, true);
  }
}

/** Every call of the connection can be cancelled, and fails only with a refusal. */
export async function connect(database: Database, access: Access): Promise<Connection> {
  const [driver, { engine, name }, { signal }] = [await openDriver(database, access), database, access];
  const onServer = engine === "sqlite" ? 0 : 1;
  noteUnfinished({ connections: onServer });
  const guard =
    <Args extends unknown[], T>(call: (...args: Args) => Promise<T>) =>
    async (...args: Args): Promise<T> => {
      signal?.throwIfAborted();
      try {
        return await until(call(...args), signal);
      } catch (error) {
        signal?.throwIfAborted();
        throw refusalFor(error, name, passwordOf(database), false);
      }
    };
  async function* stream(sql: string): AsyncGenerator<QueryResult> {
    const batches = driver.stream(sql);
    const next = guard(() => batches.next());
    try {
      for (let step = await next(); !step.done; step = await next()) yield step.value;
    } finally {
      if (!signal?.aborted) await batches.return(undefined).catch(() => undefined);
    }
  }
  return {
    engine,
    name,
    stream,
    query: driver.query ? guard(driver.query.bind(driver)) : (sql) => collectRows(stream(sql)),
    execute: guard(driver.execute.bind(driver)),
    tables: guard(driver.tables.bind(driver)),
    primaryKey: guard(driver.primaryKey.bind(driver)),
    describe: driver.describe && guard(driver.describe.bind(driver)),
    insert: driver.insert && guard(driver.insert.bind(driver)),
    executeEach: driver.executeEach && guard(driver.executeEach.bind(driver)),
    transaction: driver.transaction && guard(driver.transaction.bind(driver)),
    quoteFor: driver.quoteFor && guard(driver.quoteFor.bind(driver)),
    async close() {
      await driver.close().catch(() => undefined);
      noteUnfinished({ connections: -onServer });
    },
  };
}

export async function withConnection<T>(
  database: Database,
  access: Access,
  use: (connection: Connection) => Promise<T>,
): Promise<T> {
  const connection = await connect(database, access);
  return use(connection).finally(() => connection.close());
}
