import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bytesSource, collectBytes } from "../../src/formats/source.ts";
import { zipPieces } from "../../src/formats/zip/write.ts";
import { sectionRows } from "../../src/index.ts";
import { runRecipe, writeReport } from "../../src/node/index.ts";
import { kindOfFile, projectPieces, readProject } from "../../src/recipes/project.ts";
import { RECIPE_STAMP, recipeText } from "../../src/recipes/recipe.ts";
import { ROOT, scratch, sheetminer } from "../support/command.ts";
import { chain, recipeOf, runSteps, textSource } from "../support/recipes.ts";
import { expectClose, refusalOf, valuesAt } from "../support/reports.ts";
import { columnValues, warningCodes } from "../support/tables.ts";

const zipped = async (parts) => bytesSource("p.sheetminer", await collectBytes(parts));
const manifestOnly = (manifest) => zipped(zipPieces([{ name: "project.json", content: [JSON.stringify(manifest)] }]));

// These files are what users have stored. They are never changed: a new format gets a folder of its own.
test.each(["format-1/recipe.json", "format-1/project.sheetminer", "format-2/recipe.json"])(
  "the stored %s replays",
  async (file) => {
    expect(readdirSync(join(ROOT, "test/recipes"))).toContain(`format-${RECIPE_STAMP.format}`);
    // In shops.csv, y = 1 + 2 × Size + 10 where the shop is b, and the mean size is 2.
    const { table } = await runRecipe(join(ROOT, "test/recipes", file));
    expectClose(columnValues(table, "Predicted y"), [21, 5]);
  },
);

test("a recipe of version 1 replays to the numbers that it gave, though the learners' defaults have changed", async () => {
  const folder = join(ROOT, "test/recipes/format-1");
  const { steps } = await runRecipe(join(folder, "raw.json"));
  // From `sheetminer run raw.json --json` of the release that had this version.
  const expected = JSON.parse(readFileSync(join(folder, "raw.expected.json"), "utf8"));
  expect(Object.keys(expected)).toHaveLength(9);
  for (const [id, rows] of Object.entries(expected)) {
    const { report, model } = steps.get(id);
    expectClose(sectionRows(report, "performance").map(Object.values), rows.map(Object.values));
    expect(model.format, id).toBe(1);
  }
});

test("a Holt-Winters step of version 1 keeps its start", async () => {
  const steps = chain("example:airline", ["forecast holt-winters", { value: "Passengers", time: "Month", horizon: 1 }]);
  const path = join(scratch(), "old.json");
  writeFileSync(path, JSON.stringify({ ...RECIPE_STAMP, format: 1, steps }));
  const { report } = (await runRecipe(path)).steps.get(steps[1].id);
  // From the same command of the release that had this version.
  expectClose(valuesAt(report, "forecast.forecast"), [450.1399225729562]);
});

describe("a project", () => {
  const recipe = recipeOf(...chain("a.csv", ["inspect"]));
  const names = ["a.csv", "A.CSV", "../up/a.csv", "__proto__", "project.json", "größe 😀.csv"];
  const project = { name: "Mine", recipe, files: new Map(names.map((name) => [name, textSource(name, `x\n${name}`)])) };

  test("reopens whole, whatever its files are called", async () => {
    const opened = await readProject(await zipped(projectPieces(project)));
    expect([opened.name, opened.recipe, [...opened.files.keys()]]).toEqual(["Mine", recipe, names]);
    for (const [name, source] of opened.files)
      expect(new TextDecoder().decode(await source.read(0, source.size))).toBe(`x\n${name}`);
  });

  test("is refused if it is cut short, newer, incomplete or something else", async () => {
    const bytes = await collectBytes(projectPieces(project));
    const cut = bytesSource("p", bytes.subarray(0, -60));
    const manifest = { sheetminer: "project", format: 1, name: "", recipe, files: [{ name: "a", part: "data/a" }] };
    expect([await kindOfFile(cut), await refusalOf(readProject(cut))]).toEqual([
      "project",
      expect.stringMatching(/cut short/),
    ]);
    expect(await refusalOf(readProject(await manifestOnly({ ...manifest, format: 2 })))).toMatch(/newer Sheetminer/);
    expect(await refusalOf(readProject(await manifestOnly(manifest)))).toMatch(/"data\/a" is missing/);
    expect(await refusalOf(readProject(textSource("a.csv", "x\n1")))).toMatch(/not a Sheetminer project/);
  });

  test("is told from other files by its bytes", async () => {
    const { model, report } = await runSteps(chain("example:cars", ["predict linear", { target: "Price" }]));
    const workbook = join(scratch(), "report.xlsx");
    await writeReport(workbook, report);
    const sources = [
      await zipped(projectPieces(project)),
      textSource("f", `\ufeff${recipeText(recipe)}`),
      textSource("f", JSON.stringify({ steps: [], ...RECIPE_STAMP })),
      textSource("f", JSON.stringify(model)),
      textSource("f", JSON.stringify(model).slice(0, 200)),
      textSource("f", '[{"sheetminer":"model"}]'),
      textSource("f", ""),
      bytesSource("f", readFileSync(workbook)),
    ];
    expect((await Promise.all(sources.map(kindOfFile))).join(" ")).toBe(
      "project recipe recipe model model table table table",
    );
  });
});

describe("sheetminer run", () => {
  function prepared(reading = {}) {
    const cwd = scratch();
    mkdirSync(join(cwd, "saved"));
    const [read, ...others] = chain(
      "data.csv",
      ["transform missing", { treat: ["mean"] }],
      ["predict linear", { target: "y" }],
    );
    writeFileSync(join(cwd, "saved/r.json"), recipeText(recipeOf({ ...read, reading }, ...others)));
    writeFileSync(join(cwd, "saved/data.csv"), "x,y\n1,2\n,4.5\n3,6\n2,3.5\n");
    writeFileSync(join(cwd, "data.csv"), "x;y\n1;3\n;6,5\n3;9\n2;5,5\n5;15\n-1;-3\n");
    return cwd;
  }
  const slopeOf = ({ stdout }) =>
    JSON.parse(stdout).sections.find(({ id }) => id === "s2/coefficients").rows[1].estimate;

  test("finds files beside the recipe, and a new input from where it is run", () => {
    const cwd = prepared();
    expectClose(slopeOf(sheetminer("run saved/r.json --json --save-model m.json --out t.csv", { cwd })), 2);
    expect(JSON.parse(readFileSync(join(cwd, "m.json"), "utf8")).kind).toBe("pipeline");
    expect(readFileSync(join(cwd, "t.csv"), "utf8")).toMatch(/^Row ID,x,y,Predicted y/);
    expectClose(slopeOf(sheetminer("run saved/r.json data.csv --decimal comma --json", { cwd })), 3);
  });

  test("reads a longer new input whole, whatever range the old one had", async () => {
    const cwd = prepared({ range: "Data!A1:B5", decimal: "comma" });
    const { report } = await runRecipe(join(cwd, "saved/r.json"), { input: join(cwd, "data.csv"), step: "s0" });
    expect([valuesAt(report, "s0/source.rows"), warningCodes(report)]).toEqual([[6], ["range-not-kept"]]);
  });

  test.each(["--out saved/data.csv", "--save-model saved/r.json", "data.csv --out data.csv"])(
    "never overwrites: %s",
    (rest) => {
      const { status, stderr } = sheetminer(`run saved/r.json ${rest}`, { cwd: prepared() });
      expect([status, stderr]).toEqual([2, expect.stringMatching(/never overwritten/)]);
    },
  );

  test("writes nothing if a step is refused", () => {
    const cwd = prepared();
    const { status, stderr } = sheetminer("run saved/r.json example:iris --out r.html", { cwd });
    expect([status, existsSync(join(cwd, "r.html"))]).toEqual([2, false]);
    expect(stderr).toMatch(/^Error: Step 3 \(predict linear\): There is no column "y"/);
  });
});
