import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { MYSQLD, startClickhouse, startMariadb, startMysql, startPostgresql } from "../../scripts/database-servers.js";
import { classify, cluster, predict, score } from "../../src/index.ts";
import { isWorkName } from "../../src/databases/work-names.ts";
import { fitInDatabase, readTable, sampleDatabase, saveModel, scoreInto, shapeDatabase } from "../../src/node/index.ts";
import { contentOf, expectAlike, expectSameFit } from "../databases/agreement.ts";
import { CUSTOMER_COLUMNS, customerRows } from "../databases/customers.ts";
import { cellsOf, engineAt } from "../databases/engine.ts";
import { shapingSuite } from "../databases/shaping-suite.ts";
import { BIN, scratch, sheetminer } from "../support/command.ts";

/** Passes a client's bytes on to its server, until they first match `fatal`. Those are held back, and `strike` is called. */
async function relay(input, fatal, strike) {
  const url = new URL(input);
  const port = Number(url.port);
  let hasStruck = false;
  const server = createServer((client) => {
    const upstream = connect(port, "127.0.0.1");
    for (const [one, other] of [
      [client, upstream],
      [upstream, client],
    ])
      one.on("error", () => undefined).on("close", () => other.destroy());
    upstream.pipe(client);
    client.on("data", (bytes) => {
      if (hasStruck || !fatal.test(bytes.toString("latin1"))) return void upstream.write(bytes);
      hasStruck = true;
      strike(client);
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  url.port = String((server.address() as AddressInfo).port);
  // TLS would hide the statements. The server knows the password from an earlier, encrypted login.
  if (url.protocol === "mysql:") url.searchParams.set("ssl-mode", "disabled");
  return url.href;
}

describe.each([
  ["PostgreSQL", startPostgresql],
  ["MariaDB", startMariadb],
  ...(MYSQLD ? [["MySQL", startMysql]] : []),
  ["ClickHouse", startClickhouse],
])("%s", (title, start) => {
  const [table, isMysqlKind] = ["customers", title === "MariaDB" || title === "MySQL"];
  let [server, before, model] = [];
  const cells = async () => cellsOf(await readTable(server.input, { table }));
  async function namesIn(catalogue) {
    const query =
      title === "ClickHouse"
        ? `SELECT name FROM system.${catalogue} WHERE database = currentDatabase() ORDER BY name`
        : `SELECT ${catalogue.slice(0, -1)}_name AS name FROM information_schema.${catalogue}
          WHERE table_schema = ${isMysqlKind ? "DATABASE()" : "'public'"} ORDER BY name`;
    return cellsOf(await readTable(server.input, { query })).name;
  }
  const leftovers = async () => [...(await namesIn("tables")), ...(await namesIn("columns"))].filter(isWorkName);
  beforeAll(async () => {
    server = await start();
    await (await engineAt(server.input)).create(table, CUSTOMER_COLUMNS, customerRows(300));
    before = await cells();
    ({ model } = await predict.linear(await readTable(server.input, { table }), { target: "spend", inputs: ["x"] }));
  });
  afterAll(() => server?.stop());

  test("a connection that is lost while writing changes nothing", async () => {
    const input = await relay(server.input, /UPDATE |INSERT /, (client) => client.destroy());
    await expect(scoreInto(model, input, { table, into: "guess" })).rejects.toThrow(
      /was lost.*No prediction was written/,
    );
    expect(await cells()).toEqual(before);
  });

  test("a connection that is lost at the last step is not said to have changed nothing", async () => {
    const input = await relay(server.input, /COMMIT|RENAME /, (client) => client.destroy());
    const writing = scoreInto(model, input, { table, into: "y", overwrite: true });
    await expect(writing).rejects.toMatchObject({ code: "commit-unknown" });
    expect([await cells(), await leftovers()]).toEqual([before, []]);
  });

  test("a signal in the middle of a write changes nothing, and leaves nothing behind", async () => {
    const [path, tables] = [join(scratch(), "model.json"), await namesIn("tables")];
    await saveModel(path, model);
    const input = await relay(server.input, /INSERT INTO|CREATE TABLE/, () => child.kill("SIGINT"));
    const child = spawn(process.execPath, [BIN, "score", path, input, "--table", table, "--into-table", "cancelled"]);
    expect(await once(child, "exit")).toEqual([130, null]);
    expect([await namesIn("tables"), await leftovers()]).toEqual([tables, []]);
  });

  test.each([
    ["--into y", /COMMIT|RENAME /],
    ["--into guess", /COMMIT|RENAME /],
    ["--into later", isMysqlKind ? /CHANGE COLUMN/ : /COMMIT|RENAME /],
    ["--into-table guesses", /COMMIT|RENAME /],
  ])("a kill late in %s changes nothing, and the next run clears up", async (target, fatal) => {
    const [path, earlier, tables] = [join(scratch(), "model.json"), await cells(), await namesIn("tables")];
    await saveModel(path, model);
    const input = await relay(server.input, fatal, () => child.kill("SIGKILL"));
    const options = `--table ${table} ${target} --overwrite`;
    const child = spawn(process.execPath, [BIN, "score", path, input, ...options.split(" ")]);
    expect((await once(child, "exit"))[1]).toBe("SIGKILL");
    expect(await cells()).toEqual(earlier);
    expect((await namesIn("tables")).filter((name) => !isWorkName(name))).toEqual(tables);
    // The only table is still found without its name.
    const { status, stderr } = sheetminer(`score ${path} "${server.input}" ${target} --overwrite`);
    expect([status, await leftovers()], stderr).toEqual([0, []]);
  });
});

describe("two ClickHouse shards", () => {
  const [table, inputs] = ["everyone", ["age", "balance", "region", "joined"]];
  let [servers, all] = [];
  const fit = (command, options) => fitInDatabase(command, servers.input, { table, key: ["id"], ...options });
  beforeAll(async () => {
    servers = await startClickhouse(2);
    const rows = customerRows(12_000);
    for (const [at, { input }] of servers.shards.entries())
      await (await engineAt(input)).create("own", CUSTOMER_COLUMNS, at === 0 ? rows.slice(0, 5000) : rows.slice(5000));
    await (
      await engineAt(servers.input)
    ).run(`CREATE TABLE ${table} AS own ENGINE = Distributed(shards, default, own)`);
    all = await readTable(servers.input, { query: `SELECT * FROM ${table} ORDER BY id` });
  });
  afterAll(() => servers?.stop());

  test("fits agree with local ones to 1e-6", async () => {
    expect(all.rowCount).toBe(12_000);
    const linear = { target: "spend", inputs, partitionColumn: "part", weight: "weight" };
    expectSameFit(await fit("predict linear", linear), await predict.linear(all, linear), [
      "coefficients",
      "fit",
      "performance",
    ]);
    const logistic = { target: "bought", inputs, partitionColumn: "part" };
    const ids = ["coefficients", "fit", "performance", "confusion"];
    expectSameFit(await fit("classify logistic", logistic), await classify.logistic(all, logistic), ids);
    for (const start of [{}, { fixedStart: true }]) {
      const kmeans = { inputs: ["x", "y"], normalize: true, clusters: 3, ...start };
      expectSameFit(await fit("cluster kmeans", kmeans), await cluster.kmeans(all, kmeans), ["clusters", "centers"]);
    }
  });

  test("k-means of a large table agrees too", async () => {
    const query = `SELECT id, x, y FROM ${table} UNION ALL SELECT toInt32(id + 12000) AS id, x, y FROM ${table}`;
    const [options, twice] = [
      { inputs: ["x", "y"], normalize: true, clusters: 3 },
      await readTable(servers.input, { query: `SELECT * FROM (${query}) ORDER BY id` }),
    ];
    const inEngine = await fit("cluster kmeans", { ...options, table: undefined, query });
    expectSameFit(inEngine, await cluster.kmeans(twice, options), ["fit", "clusters", "centers"]);
  });

  test("a fit of many terms agrees too", async () => {
    const options = { target: "bought", exclude: ["id"], categorical: ["weight"] };
    expectSameFit(await fit("classify logistic", options), await classify.logistic(all, options), ["coefficients"]);
  });

  test("inspect, sample, split and score take in both shards", async () => {
    const { stdout } = sheetminer(`inspect ${servers.input} --table ${table} --json`);
    expect(JSON.parse(stdout).sections.at(-1).rows[0]).toMatchObject({ distinct: 12_000, median: 6000.5 });
    const { id } = cellsOf((await sampleDatabase(servers.input, { table, size: 1200, strata: "region" })).table);
    expect(Math.abs(id.filter((one) => one <= 5000).length - 500)).toBeLessThan(70);
    const { model, report } = await fit("predict linear", { target: "spend", inputs, split: [50, 50] });
    expect(contentOf(report, "performance").map(({ n }) => Math.abs(n - 5745) < 250)).toEqual([true, true]);
    await expect(scoreInto(model, servers.input, { table, into: "guess" })).rejects.toThrow(
      /Distributed.*--into-table/,
    );
    await scoreInto(model, servers.input, { table, intoTable: "guesses", key: ["id"] });
    const { predicted } = cellsOf(await readTable(servers.input, { query: "SELECT * FROM guesses ORDER BY id" }));
    expectAlike(predicted, cellsOf((await score(model, all)).table)["Predicted spend"], 1e-8);
  });

  describe("shaping", () => {
    let engine;
    const made = [];
    beforeAll(async () => (engine = await engineAt(servers.input)));
    afterAll(async () => {
      const drops = made.flatMap((name) =>
        ["", "_own", "_filter", "_compute", "_group"].map((end) => `DROP TABLE IF EXISTS ${name}${end}`),
      );
      await engine.run(...drops);
    });
    shapingSuite(
      () => engine,
      async (name, columns, rows) => {
        made.push(name);
        for (const [at, { input }] of servers.shards.entries()) {
          const shard = await engineAt(input);
          await shard.create(`${name}_own`, columns, rows);
          await shard.run(
            `CREATE TABLE part AS ${name}_own`,
            `INSERT INTO part SELECT * FROM ${name}_own WHERE id % 2 = ${at}`,
          );
          await shard.run(`DROP TABLE ${name}_own`, `RENAME TABLE part TO ${name}_own`);
        }
        await engine.run(`CREATE TABLE ${name} AS ${name}_own ENGINE = Distributed(shards, default, ${name}_own)`);
      },
    );
  });

  test("a shard that is down gives an error, never a part of the answer", async () => {
    const { model } = await predict.linear(all, { target: "spend", inputs });
    await servers.shards[1].stop();
    const attempts = [
      () => readTable(servers.input, { table }),
      () => sampleDatabase(servers.input, { table, size: 10 }),
      () => fit("predict linear", { target: "spend", inputs }),
      () => shapeDatabase("group", servers.input, { table, by: ["region"] }),
      () => scoreInto(model, servers.input, { table, intoTable: "partial" }),
    ];
    for (const attempt of attempts) await expect(attempt()).rejects.toMatchObject({ code: "shard-down" });
    await expect(readTable(servers.input)).rejects.toThrow(/3 tables: "everyone", "guesses" and "own"/);
  });
});
