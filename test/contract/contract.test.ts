import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { collectBytes } from "../../src/formats/source.ts";
import { Refusal, score, tableToRecords } from "../../src/index.ts";
import { allMethods } from "../../src/methods/catalogue.ts";
import { readModel, readTable, saveModel, writeReport, writeTable } from "../../src/node/index.ts";
import { commonOptions, sizeLimits } from "../../src/options/common.ts";
import { takeRows } from "../../src/table/table.ts";
import { jsonPieces } from "../../src/writers/json.ts";
import { terminalText } from "../../src/writers/terminal.ts";
import { scratch, sheetminer } from "../support/command.ts";
import { firstRows, mapRecords } from "../support/tables.ts";
import { cases, resolved, variants } from "./cases.ts";

const jsonOf = async (report) => JSON.parse(new TextDecoder().decode(await collectBytes(jsonPieces(report))));

/** All that a run gives, but for its list of the options. */
async function outcomeOf({ report, table, model }) {
  return { ...(await jsonOf(report)), options: null, records: tableToRecords(table), model };
}

const withNumbers = (record, change) =>
  Object.fromEntries(
    Object.entries(record).map(([name, value]) => [name, typeof value === "number" ? change(value) : value]),
  );

function disturbed(table, partition) {
  return mapRecords(table, (record, index) =>
    record.Partition === partition ? withNumbers(record, (value) => value * 2 + (index % 7)) : record,
  );
}

function awkwardTables(table) {
  const [first] = tableToRecords(table);
  const withColumn = (name, value) => mapRecords(table, (record) => ({ ...record, [name]: value }));
  return [
    ["no rows", takeRows(table, new Uint32Array())],
    ...[1, 2, 5].map((rows) => [`${rows} rows`, firstRows(table, rows)]),
    ["tiny numbers", mapRecords(table, (record) => withNumbers(record, (value) => value * 1e-300))],
    ["equal rows", mapRecords(table, () => first)],
    ...Object.keys(first).flatMap((name) => [
      [`${name} constant`, withColumn(name, first[name])],
      [`${name} all missing`, withColumn(name, null)],
    ]),
  ];
}

function expectFinite(value, where) {
  JSON.stringify(value, (key, inner) => {
    if (typeof inner === "number" && !Number.isFinite(inner)) throw new Error(`${where}: ${key} is ${inner}`);
    if (typeof inner === "string" && /\b(NaN|Infinity|undefined)\b/.test(inner) && key !== "caption")
      throw new Error(`${where}: ${inner}`);
    return inner;
  });
}

test("every method has one case", () => {
  const commands = (list) => list.map(({ command }) => command).toSorted();
  expect(commands(cases)).toEqual(commands(allMethods));
});

const titled = [...cases, ...variants].map((one) => [[one.command, one.variant ?? []].flat().join(", "), one]);

describe.each(titled)("%s", (_, one) => {
  const method = allMethods.find(({ command }) => command === one.command);
  const run = async (more = {}, given) => {
    const { table, ...options } = { ...(await resolved(one.options)), ...(await resolved(more)) };
    return method.execute(given ?? table ?? (await one.table()), options);
  };

  test("the same seed gives the same result, and the input is unchanged", async () => {
    const table = await one.table();
    const before = structuredClone(table);
    expect(await outcomeOf(await run({ detail: true }, table))).toEqual(
      await outcomeOf(await run({ detail: true }, table)),
    );
    expect(table).toEqual(before);
  });

  if (one.changes) {
    test("every option changes something", async () => {
      // A chart has a `maxRows` of its own, for the rows that it draws.
      const limits = Object.keys(sizeLimits).filter((key) => method.options[key] === sizeLimits[key]);
      for (const key of limits)
        await expect(run({ [key]: 1 })).rejects.toMatchObject({ code: "too-large", option: key });
      const own = Object.keys(method.options).filter((key) => !(key in commonOptions) && !limits.includes(key));
      expect(own.filter((key) => !(key in one.changes))).toEqual([]);
      for (const [key, change] of Object.entries(one.changes)) {
        const [needed, changed] = Array.isArray(change) ? change : [{}, change];
        expect(changed, key).toHaveProperty(key);
        expect(await outcomeOf(await run({ ...needed, ...changed })), key).not.toEqual(
          await outcomeOf(await run(needed)),
        );
      }
    });
  }

  test("awkward tables give a result or a refusal, never NaN or a crash", async () => {
    const folder = scratch();
    for (const [name, table] of awkwardTables(await one.table())) {
      const result = await run({ detail: true }, table).catch((error) => error);
      if (result instanceof Error) {
        expect(result, `${name}: ${result.stack}`).toBeInstanceOf(Refusal);
        expectFinite(result.message, name);
        continue;
      }
      const { warnings, sections } = result.report;
      expectFinite(
        [warnings, sections.filter((section) => !section.perRecord && section.kind !== "table"), result.model],
        name,
      );
      expectFinite(terminalText(result.report, { width: 100, isColored: false }), name);
      if (result.model) await saveModel(join(folder, "model.json"), result.model);
    }
  });

  test("every writer can write the report", async () => {
    const [folder, { report, table }] = [scratch(), await run({ detail: true })];
    const ids = report.sections.map(({ id }) => id);
    expect(ids).toEqual([...new Set(ids)]);
    for (const { columns } of report.sections.filter(({ kind }) => kind === "table")) {
      expect(new Set(columns.map(({ key }) => key)).size).toBe(columns.length);
    }
    const pictures = report.sections.some(({ kind }) => kind === "chart") ? ["svg", "png"] : [];
    for (const ending of ["xlsx", "html", "json", ...pictures])
      await writeReport(join(folder, `report.${ending}`), report);
    for (const path of [join(folder, "table.csv"), join(folder, "table.parquet")]) {
      await writeTable(path, table);
      expect((await readTable(path)).rowCount).toBe(table.rowCount);
    }
    if (report.model)
      expect(await readModel(join(folder, "report.xlsx"))).toEqual(JSON.parse(JSON.stringify(report.model)));
  });

  test("it can be cancelled before it starts, and early, midway and late in its run", async () => {
    const [table, options] = [await one.table(), await resolved(one.options)];
    // On this clock every slice of time has run out, so each pace reports, however small the table.
    const clock = vi.spyOn(performance, "now").mockReturnValue(NaN);
    onTestFinished(() => clock.mockRestore());
    let total = 0;
    await method.execute(table, options, { onProgress: () => total++ });
    expect(total).toBeGreaterThan(0);
    for (const last of new Set([0, Math.min(1, total), Math.ceil(total / 2), total])) {
      const cancel = new AbortController();
      let reports = 0;
      if (last === 0) cancel.abort();
      const onProgress = () => ++reports === last && cancel.abort();
      const outcome = await method.execute(table, options, { signal: cancel.signal, onProgress }).then(
        () => "a result",
        ({ name }) => name,
      );
      expect([outcome, reports]).toEqual(["AbortError", last]);
    }
  });

  test("the examples in its help run", () => {
    const cwd = scratch();
    expect(method.examples.length).toBeGreaterThan(0);
    for (const line of method.examples) {
      const { status, stderr } = sheetminer(line, { cwd });
      expect(status, `${line}\n${stderr}`).toBe(0);
    }
  });

  if (one.heldBack) {
    const unseen = one.heldBack === "chooses" ? ["test"] : ["validation", "test"];
    test.each(unseen)("%s rows do not affect the model", async (partition) => {
      const table = await one.table();
      const changed = disturbed(table, partition);
      expect(tableToRecords(changed)).not.toEqual(tableToRecords(table));
      expect((await run({}, changed)).model).toEqual((await run({}, table)).model);
    });
  }

  if (method?.makesModel) {
    const newRecords = one.newRecords ?? one.table;

    test("its saved model scores the same in a new process", async () => {
      const [cwd, { model }] = [scratch(), await run()];
      await saveModel(join(cwd, "model.json"), model);
      await writeTable(join(cwd, "new.parquet"), await newRecords());
      const here = await score(model, await readTable(join(cwd, "new.parquet")));
      const there = sheetminer("score model.json new.parquet --json", { cwd });
      expect(there.status, there.stderr).toBe(0);
      expect(JSON.parse(there.stdout).sections).toEqual((await jsonOf(here.report)).sections);
    });

    test("scoring in batches equals scoring at once", async () => {
      const [{ model }, table] = [await run(), await newRecords()];
      const batches = allMethods.find(({ command }) => command === "score").startBatches({ model }, {});
      const rows = Uint32Array.from(table.rowIds.keys());
      const records = [];
      for (const part of [rows.subarray(0, 1), rows.subarray(1, 4), rows.subarray(4)]) {
        records.push(...tableToRecords(await batches.add(takeRows(table, part))));
      }
      expect(records).toEqual(tableToRecords((await score(model, table)).table));
    });
  }
});
