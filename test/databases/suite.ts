import { afterAll, beforeAll, describe } from "vitest";
import { engineAt, type TestEngine } from "./engine.ts";
import { readingSuite } from "./reading-suite.ts";
import { shapingSuite } from "./shaping-suite.ts";
import { workingSuite } from "./working-suite.ts";
import { writingSuite } from "./writing-suite.ts";

interface Started {
  readonly input: string;
  /** The engine behind an ODBC input. */
  readonly dialect?: string;
  stop(): unknown;
}

/** The tests that every engine has to pass. `more` adds its own. */
export function describeEngine<S extends Started>(
  title: string,
  start: () => S | Promise<S>,
  more?: (engine: () => TestEngine, started: () => S) => void,
) {
  describe(title, () => {
    let [started, engine]: [S?, TestEngine?] = [];
    beforeAll(async () => {
      started = await start();
      engine = await engineAt(started.input, started.dialect);
    });
    afterAll(() => started?.stop());
    describe("reading", () => readingSuite(() => engine));
    describe("writing", () => writingSuite(() => engine));
    // Through ODBC the rows are read, and the work is done here.
    if (!title.includes("ODBC")) describe("working", () => workingSuite(() => engine));
    if (!title.includes("ODBC")) describe("shaping", () => shapingSuite(() => engine));
    more?.(
      () => engine,
      () => started,
    );
  });
}
