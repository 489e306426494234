import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { afterEach, describe, expect, test } from "vitest";
import { writeMonthlySeries, writeNumbers } from "../../bench/data.js";
import { useThreads } from "../../src/base/thread-pool.ts";
import { inParts } from "../../src/base/threads.ts";
import { resolveOptions } from "../../src/options/resolve.ts";
import { readOptions } from "../../src/formats/options.ts";
import { bytesSource } from "../../src/formats/source.ts";
import { gridsOf } from "../../src/formats/text/grids.ts";
import { openText } from "../../src/formats/text/open.ts";
import { classify, cluster, forecast, parseTable } from "../../src/index.ts";
import { nodeThreads } from "../../src/node/threads.ts";
import { BIN, ROOT, scratch, sheetminer } from "../support/command.ts";
import { expectClose } from "../support/reports.ts";

const pace = async () => {};

function numbers(rows) {
  const path = join(scratch(), "data.csv");
  writeNumbers(path, rows);
  return path;
}

afterEach(() => useThreads(undefined));

/** Real threads from the build. The calling thread waits until a part has been claimed, so that they surely take part. */
function watchThreads() {
  const seen = { started: 0, answers: 0 };
  useThreads({
    ...nodeThreads,
    start(onAnswer, onDeath) {
      const worker = new Worker(join(ROOT, "dist/thread/thread.js"));
      worker.on("error", onDeath).on("message", (answer) => [(seen.answers += "output" in answer), onAnswer(answer)]);
      worker.unref();
      seen.started++;
      const send = (order) => {
        const before = Atomics.load(order.board, 0);
        // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a thread has no origin
        worker.postMessage(order);
        for (let turn = 0; turn < 2000 && Atomics.wait(order.board, 0, before, 5) === "timed-out"; turn++);
      };
      return { send, end: () => void worker.terminate() };
    },
  });
  return seen;
}

const LEARNER = { target: "class", exclude: ["y"] };

describe("results do not depend on the number of threads", () => {
  test.each([
    ["k-NN", 16_000, classify.knn, { ...LEARNER, k: 7, bestK: true, detail: true }],
    ["a forest", 4000, classify.forest, { ...LEARNER, trees: 60 }],
    ["boosting", 30_000, classify.boost, { ...LEARNER, trees: 20, folds: 2 }],
    ["walking trees", 20_000, classify.boost, { ...LEARNER, inputs: ["x1", "x2"], trees: 800, maxDepth: 2 }],
    ["a comparison", 1000, classify.compare, { ...LEARNER, effort: "quick" }],
    ["k-means", 16_000, cluster.kmeans, { exclude: ["y", "class"], clusters: 10, starts: 15 }],
    ["layouts", 1000, classify.neuralNet, { ...LEARNER, hidden: "auto", layouts: 8 }],
  ])("%s", async (_, rows, method, options) => {
    const table = await parseTable(readFileSync(numbers(rows)));
    const seen = watchThreads();
    const alone = await method(table, options, { threads: 1 });
    expect(seen.started).toBe(0);
    const together = await method(table, options, { threads: 3 });
    expect(seen.answers).toBeGreaterThan(0);
    expect(JSON.stringify(together) === JSON.stringify(alone)).toBe(true);
  });

  test("many series", async () => {
    const path = join(scratch(), "series.csv");
    writeMonthlySeries(path, 70);
    const [table, seen] = [await parseTable(readFileSync(path)), watchThreads()];
    const options = { value: "value", time: "date", by: ["series"] };
    const [alone, together] = [
      await forecast.ets(table, options, { threads: 1 }),
      await forecast.ets(table, options, { threads: 2 }),
    ];
    expect(seen.answers).toBeGreaterThan(0);
    expect(JSON.stringify(together) === JSON.stringify(alone)).toBe(true);
  });

  test("delimited text", async () => {
    const seen = watchThreads();
    const bytes = bytesSource("t.csv", Buffer.from(`${readFileSync(numbers(45_000), "utf8")}"a\nb",é`));
    const cellsWith = async (threads) => {
      const file = await openText({ bytes, settings: resolveOptions(readOptions, {}), threads }, true, pace);
      const [grid] = (await gridsOf(file, Infinity, pace).next()).value;
      return grid.columns
        .map(({ kinds, values, texts }) => [kinds, values, texts].map((all) => all.slice(0, grid.rowCount).join()))
        .join();
    };
    expect((await cellsWith(2)) === (await cellsWith(1))).toBe(true);
    expect(seen.answers).toBeGreaterThan(0);
  });
});

test("a small job starts no thread", async () => {
  const seen = watchThreads();
  await classify.forest(await parseTable(readFileSync(numbers(300))), LEARNER, { threads: 8 });
  expect(seen.started).toBe(0);
});

test.each([0, 1.5, NaN])("the library refuses %d threads", async (threads) => {
  await expect(parseTable("a,b\n1,2\n", {}, { threads })).rejects.toThrow("threads must be a whole number from 1 up");
});

test("work on threads can be cancelled", async () => {
  const [table, cancel] = [await parseTable(readFileSync(numbers(4000))), new AbortController()];
  const seen = watchThreads();
  const onProgress = () => seen.answers > 0 && cancel.abort();
  const fit = classify.forest(table, { ...LEARNER, trees: 2000 }, { threads: 2, signal: cancel.signal, onProgress });
  await expect(fit).rejects.toThrow(/abort/);
});

describe("threads that let the job down only cost time", () => {
  const squares = { name: "squares", start: () => (part) => part * part };
  const afterClaiming = (fail) => ({
    send: (order) => [Atomics.add(order.board, 0, 1), setTimeout(() => fail(order))],
    end() {},
  });

  test.each([
    ["one that dies", (_, onDeath) => afterClaiming(onDeath)],
    ["one that gives up", (onAnswer) => afterClaiming(({ id }) => onAnswer({ id }))],
    ["one whose file is missing", nodeThreads.start],
    ["one that is forbidden", () => new Worker("")],
  ])("%s", async (_, start) => {
    useThreads({ ...nodeThreads, start });
    const outputs = [];
    for await (const output of inParts(squares, undefined, { count: 6, threads: 6 }, pace)) outputs.push(output);
    expect(outputs).toEqual([0, 1, 4, 9, 16, 25]);
  });
});

test("--threads takes a count, and changes nothing in the report", () => {
  const line = `classify forest ${numbers(4000)} --target class --exclude y --trees 60 --json`;
  const [one, four] = [1, 4].map((threads) => sheetminer(`${line} --threads ${threads}`));
  expect([one.status, four.stdout]).toEqual([0, one.stdout]);
  expect(sheetminer(`${line} --threads 0`).stderr).toContain("--threads must be a whole number from 1 to 256");
});

test.runIf(process.platform === "linux")("a limit on addresses leaves the work to one thread", () => {
  const line = `classify forest ${numbers(4000)} --target class --exclude y --trees 60 --json`;
  const limited = spawnSync("sh", ["-c", `ulimit -v 1500000 && exec "$0" "$1" ${line}`, process.execPath, BIN], {
    encoding: "utf8",
  });
  expect([limited.status, limited.stdout]).toEqual([0, sheetminer(line).stdout]);
});

describe("without WebAssembly", () => {
  const reportOf = (flags, args) => {
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, BIN, ...args, "--json", "--threads", "1"], {
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    expect(stderr).not.toContain("Error");
    return stdout;
  };
  const both = (line) => {
    const args = [...line.split(" "), numbers(2500)];
    return [[], ["--import", "data:text/javascript,delete globalThis.WebAssembly"]].map((flags) =>
      reportOf(flags, args),
    );
  };

  test.each([
    "classify knn --target class --k 5",
    "classify forest --target class --trees 4",
    "predict tree --target y",
    "predict boost --target y --trees 5",
    "cluster kmeans --clusters 7 --starts 2",
    "cluster hierarchical --clusters 7",
  ])("%s gives the same digits", (line) => {
    const [fast, plain] = both(line);
    expect(fast === plain).toBe(true);
  });

  test.each(["predict linear --target y", "classify logistic --target class"])(
    "%s differs only by rounding",
    (line) => {
      const [fast, plain] = both(line).map((json) =>
        JSON.parse(json)
          .sections.find(({ id }) => id === "coefficients")
          .rows.flatMap(({ estimate, stdError }) => [estimate, stdError]),
      );
      expectClose(fast, plain, 1e-10);
    },
  );
});
