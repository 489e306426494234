import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import sqlite from "node-sqlite3-wasm";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BIN, scratch, sheetminer } from "../support/command.ts";
import { workbook } from "../support/workbooks.ts";

const original = Buffer.from(
  workbook({ Data: [["y", "x"], ...Array.from({ length: 40_000 }, (_, row) => [row + Math.sin(row), row % 977])] }),
);
const APPEND = "predict linear own.xlsx --target y --detail --append".split(" ");

function folderWithBook() {
  const cwd = scratch();
  writeFileSync(join(cwd, "own.xlsx"), original);
  return cwd;
}

const isUnharmed = (cwd) => readFileSync(join(cwd, "own.xlsx")).equals(original);

test("a write that runs out of room leaves the workbook whole, and nothing beside it", () => {
  const cwd = folderWithBook();
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", 'trap "" XFSZ; ulimit -f 200; exec "$@"', "sh", process.execPath, BIN, ...APPEND],
    { cwd, encoding: "utf8" },
  );
  expect([status, stderr, readdirSync(cwd), isUnharmed(cwd)]).toEqual([
    2,
    expect.stringContaining("Cannot write own.xlsx"),
    ["own.xlsx"],
    true,
  ]);
});

test.each([
  ["SIGKILL", null, 2],
  ["SIGINT", 130, 1],
  ["SIGTERM", 130, 1],
  ["SIGHUP", 130, 1],
])("%s in the middle of a write leaves the workbook whole", async (signal, status, files) => {
  const cwd = folderWithBook();
  const watcher = watch(cwd);
  const child = spawn(process.execPath, [BIN, ...APPEND], { cwd, stdio: "ignore" });
  await once(watcher, "change");
  watcher.close();
  child.kill(signal);
  const [code] = await once(child, "exit");
  expect([code, readdirSync(cwd).length, isUnharmed(cwd)]).toEqual([status, files, true]);
});

test("two signals that are heard together end the process, and leave nothing behind", async () => {
  const cwd = folderWithBook();
  const watcher = watch(cwd);
  const child = spawn(process.execPath, [BIN, ...APPEND], { cwd, stdio: "ignore" });
  await once(watcher, "change");
  watcher.close();
  for (const signal of ["SIGSTOP", "SIGINT", "SIGTERM", "SIGCONT"]) child.kill(signal);
  const [, signal] = await once(child, "exit");
  expect([signal, readdirSync(cwd), isUnharmed(cwd)]).toEqual([
    expect.stringMatching(/SIG(INT|TERM)/),
    ["own.xlsx"],
    true,
  ]);
});

describe("a step that would block for ever", () => {
  const CANCELLED = "Cancelled. No file was written.\n";

  function start(args, options) {
    const child = spawn(process.execPath, args, options);
    onTestFinished(() => void child.kill("SIGKILL"));
    return { child, ended: Promise.all([once(child, "exit"), text(child.stderr)]).then((all) => all.flat()) };
  }

  /** Runs until it meets `block`, in the middle of writing a report. */
  async function blockedIn(block) {
    const [cwd, preload] = [scratch(), join(scratch(), "block.cjs")];
    writeFileSync(
      preload,
      `const [fs, { stringify }] = [require("node:fs"), JSON];
      JSON.stringify = (...args) => {
        if (fs.readdirSync(".").length < 2) return stringify(...args);
        fs.writeSync(1, "blocked");
        ${block};
      };`,
    );
    const line = "inspect example:iris --out a.csv --out b.json".split(" ");
    const { child, ended } = start(["--require", preload, BIN, ...line], { cwd });
    expect(String(await once(child.stdout, "data"))).toBe("blocked");
    return { child, ended, cwd };
  }

  test("in JavaScript is cancelled by one signal, and leaves no file", async () => {
    const { child, ended, cwd } = await blockedIn("for (;;)");
    child.kill("SIGTERM");
    expect([await ended, readdirSync(cwd)]).toEqual([[130, null, CANCELLED], []]);
  });

  // Like a huge `JSON.parse`, this cannot be interrupted.
  const NATIVE = "fs.readSync(0, Buffer.alloc(1))";

  test("in native code is ended by one signal, and leaves no file", async () => {
    const { child, ended, cwd } = await blockedIn(NATIVE);
    child.kill("SIGINT");
    expect([await ended, readdirSync(cwd)]).toEqual([[null, "SIGINT", CANCELLED], []]);
  });

  test("is not waited for after a second signal", async () => {
    const { child, ended, cwd } = await blockedIn(NATIVE);
    for (const signal of ["SIGSTOP", "SIGINT", "SIGTERM", "SIGCONT"]) child.kill(signal);
    expect([await ended, readdirSync(cwd)]).toEqual([[null, expect.stringMatching(/SIG(INT|TERM)/), ""], []]);
  });

  test("in an SQLite query is cancelled, and leaves no temporary folder", async () => {
    const [path, temporary] = [join(scratch(), "data.db"), scratch()];
    const database = new sqlite.Database(path);
    database.exec("CREATE TABLE t (x)");
    database.close();
    const endless = "WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x FROM n) SELECT sum(x) AS x FROM n";
    const env = { ...process.env, TMPDIR: temporary, NODE_DISABLE_COMPILE_CACHE: "1" };
    const { child, ended } = start([BIN, "inspect", path, "--query", endless], { env });
    const isLocked = () => readdirSync(temporary, { recursive: true }).some((name) => name.endsWith(".lock"));
    await vi.waitUntil(isLocked, { timeout: 100_000, interval: 500 });
    child.kill("SIGINT");
    expect([await ended, readdirSync(temporary)]).toEqual([[130, null, CANCELLED], []]);
  });
});

test("a signal ends the wait for standard input", async () => {
  const child = spawn(process.execPath, [BIN, "inspect", "-"], { stdio: ["pipe", "ignore", "ignore"] });
  // More than a pipe holds, so it is through only once the command reads.
  await new Promise((resolve) => child.stdin.on("error", resolve).write("1,2\n".repeat(1_000_000), resolve));
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
});

test("a signal ends the wait for a reader of the report", async () => {
  const line = "inspect own.xlsx --detail --json".split(" ");
  const child = spawn(process.execPath, [BIN, ...line], { cwd: folderWithBook(), stdio: ["ignore", "pipe", "ignore"] });
  await once(child.stdout, "readable");
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([null, "SIGTERM"]);
});

test("appending through a link keeps the link and the file's mode", () => {
  const cwd = folderWithBook();
  chmodSync(join(cwd, "own.xlsx"), 0o640);
  symlinkSync("own.xlsx", join(cwd, "link.xlsx"));
  expect(sheetminer("inspect link.xlsx --append", { cwd }).status).toBe(0);
  expect([
    lstatSync(join(cwd, "link.xlsx")).isSymbolicLink(),
    statSync(join(cwd, "own.xlsx")).mode & 0o777,
    isUnharmed(cwd),
  ]).toEqual([true, 0o640, false]);
});
