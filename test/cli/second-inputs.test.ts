import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { collectBytes } from "../../src/formats/source.ts";
import { readTable, runRecipe } from "../../src/node/index.ts";
import { commandLines } from "../../src/recipes/commands.ts";
import { projectPieces } from "../../src/recipes/project.ts";
import { scratch, sheetminer } from "../support/command.ts";
import { recipeOf, textSource } from "../support/recipes.ts";
import { columnValues } from "../support/tables.ts";
import { workbook } from "../support/workbooks.ts";

const sales = (...units) => [["Shop", "Units"], ...units.map((count, at) => [`s${at + 1}`, count])];
const shops = (...regions) => [["Shop", "Region"], ...regions.map((region, at) => [`S${at + 1}`, region])];
const text = (rows, mark = ",") => rows.map((row) => row.join(mark)).join("\n");

/** A folder with some files, and ways to run a command there. */
function folder() {
  const cwd = scratch();
  const files = {
    "book.xlsx": workbook({ Jan: sales(1, 2), Feb: sales(3, 4), Mar: sales(5, 6), Shops: shops("North", "South") }),
    "sales.csv": text(sales(7, 8)),
    "later.csv": text(sales(70, 80)),
    "shops.csv": text(shops("East", "West"), "|"),
    "a=b.csv": text(shops("Hills", "Coast"), "|"),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const run = (line) => {
    const { status, stderr } = sheetminer(line, { cwd });
    expect(status, `${line}\n${stderr}`).toBe(0);
    return stderr;
  };
  return {
    cwd,
    run,
    refusal(line) {
      const { status, stderr } = sheetminer(line, { cwd });
      expect(status, line).not.toBe(0);
      return stderr;
    },
    async columns(line, ...names) {
      run(`${line} --out out.csv`);
      const table = await readTable(join(cwd, "out.csv"));
      return names.flatMap((name) => columnValues(table, name));
    },
    steps: (file = "job.json") => JSON.parse(readFileSync(join(cwd, file), "utf8")).steps,
  };
}

describe("--with", () => {
  test("names a sheet of the same workbook, and a reading flag is for the table before it", async () => {
    const { columns } = folder();
    expect(await columns("shape join book.xlsx --sheet Feb --with-sheet Shops --on Shop", "Units", "Region")).toEqual([
      3,
      4,
      "North",
      "South",
    ]);
    const line =
      "shape append sales.csv --with book.xlsx --with-sheet Mar --with-sheet Feb --with later.csv --with book.xlsx";
    expect(await columns(line, "Units")).toEqual([7, 8, 5, 6, 3, 4, 70, 80, 1, 2]);
  });

  test.each([
    ["shape append sales.csv --with later.csv --with shops.csv --out later.csv", /later.csv is an input/],
    ["shape join sales.csv --with shops.csv --with later.csv --on Shop", /takes one table/],
    ["shape join sales.csv --with-delimiter pipe --on Shop", /--with-delimiter needs --with/],
    ["shape append book.xlsx --with-sheet Feb --with sales.csv", /no sheets. Leave --with-sheet out/],
    ["shape append - --with -", /only one of the tables/],
  ])("refuses %s", (line, message) => expect(folder().refusal(line)).toMatch(message));
});

describe("run --input", () => {
  const recipe = recipeOf(
    { id: "sold", input: "sales.csv" },
    { id: "list", input: "shops.csv", reading: { delimiter: "|" } },
    { id: "both", method: "shape join", from: "sold", options: { with: "list", on: ["Shop"] } },
  );

  test("replaces each input of a recipe or a project, by its step or its file", async () => {
    const { cwd, columns } = folder();
    writeFileSync(join(cwd, "job.json"), JSON.stringify(recipe));
    const files = new Map(
      ["sales.csv", "shops.csv"].map((name) => [name, textSource(name, readFileSync(join(cwd, name), "utf8"))]),
    );
    writeFileSync(join(cwd, "job.sheetminer"), await collectBytes(projectPieces({ name: "Job", recipe, files })));
    for (const line of [
      "job.json later.csv --input list=a=b.csv",
      "job.sheetminer --input shops.csv=a=b.csv --input sold=later.csv",
    ])
      expect(await columns(`run ${line}`, "Units", "Region")).toEqual([70, 80, "Hills", "Coast"]);
    const { table } = await runRecipe(join(cwd, "job.json"), { inputs: { list: join(cwd, "a=b.csv") } });
    expect([columnValues(table, "Units"), columnValues(table, "Region")].flat()).toEqual([7, 8, "Hills", "Coast"]);
  });

  test.each([
    ["--input list=later.csv --out later.csv", /later.csv is an input/],
    ["--input list=later.csv --out shops.csv", /shops.csv is an input/],
    ["--input lsit=later.csv", /Did you mean "list"/],
    ["--input later.csv", /OLD=NEW/],
    ["later.csv --input sold=sales.csv", /two new inputs/],
    ["--input list=a=b.csv --input shops.csv=a=b.csv", /two new inputs/],
  ])("refuses %s", (flags, message) => {
    const { cwd, refusal } = folder();
    writeFileSync(join(cwd, "job.json"), JSON.stringify(recipe));
    expect(refusal(`run job.json ${flags}`)).toMatch(message);
  });
});

describe("--save-recipe", () => {
  const FORMULA = 'Big, "or" not=SUM(IF([Units]>3,[Units],0))&", ""x"""';

  test("chains commands by their files, keeps formulas whole, and gives the commands back", async () => {
    const { cwd, run, columns, steps } = folder();
    mkdirSync(join(cwd, "jobs"));
    run(
      "shape append book.xlsx --with book.xlsx --with-sheet Feb --with sales.csv --out all.csv --save-recipe jobs/job.json",
    );
    run(`shape group all.csv --by Shop --column '${FORMULA}' --out totals.csv --save-recipe jobs/job.json`);
    expect(steps("jobs/job.json").at(-1)).toMatchObject({ id: "totals", from: "all", options: { column: [FORMULA] } });
    writeFileSync(join(cwd, "all.csv"), "");
    expect(await columns("run jobs/job.json --input sales=later.csv", 'Big, "or" not')).toEqual(['70, "x"', '84, "x"']);
    expect(commandLines(recipeOf(...steps("jobs/job.json")), "totals")).toEqual([
      "sheetminer shape append ../book.xlsx --with ../book.xlsx --with-sheet Feb --with ../sales.csv --out step-4.parquet",
      `sheetminer shape group step-4.parquet --by Shop --column '${FORMULA}'`,
    ]);
  });

  test("a corrected command replaces its step, and a refused one changes nothing", () => {
    const { run, refusal, steps } = folder();
    const save = "--out sorted.csv --save-recipe job.json";
    run(`shape sort sales.csv --by Shop ${save}`);
    run("inspect sorted.csv --save-recipe job.json");
    expect(run(`shape sort later.csv --by Units ${save}`)).toMatch(/Replaced step 2/);
    refusal(`shape sort sales.csv --by Nothing ${save}`);
    expect(steps()).toMatchObject([
      { input: "later.csv" },
      { from: "later", options: { by: ["Units"] } },
      { from: "sorted" },
    ]);
    expect(refusal("shape sort sorted.csv --by Shop --out later.csv --save-recipe job.json")).toMatch(/is an input/);
    expect(refusal("inspect sorted.csv --type Units=text --save-recipe job.json")).toMatch(
      /reading options cannot apply/,
    );
  });

  test("a model that lacks the recipe's earlier steps is told of, with the command for one that carries them", async () => {
    const { run, columns } = folder();
    run("shape compute example:cars --column KM=[KM]/1000 --out scaled.csv --save-recipe job.json");
    const told = run(
      "predict linear scaled.csv --target Price --inputs KM --save-model km.json --save-recipe job.json",
    );
    const expected = await columns("score km.json scaled.csv", "Predicted Price");
    run(/km.json does not carry the recipe's step "scaled".* run: sheetminer (.*)/.exec(told)[1]);
    expect(await columns("score km.json example:cars", "Predicted Price")).toEqual(
      expected.map((one) => expect.closeTo(one)),
    );
    expect(run("predict linear example:cars --target Price --save-model raw.json --save-recipe job.json")).not.toMatch(
      /carry/,
    );
  });

  test("a model's file links its step, and another kind of file is not overwritten", () => {
    const { run, refusal, steps } = folder();
    run("predict linear example:cars --target Price --save-model price.json --save-recipe job.json");
    run("score price.json example:new-cars --save-recipe job.json");
    expect(steps().at(-1)).toMatchObject({ method: "score", from: "new-cars", options: { model: "price" } });
    expect(refusal("inspect sales.csv --save-recipe price.json")).toMatch(/not a Sheetminer recipe/);
    expect(refusal("inspect sales.csv --save-recipe both.json --out both.json")).toMatch(/named twice/);
  });
});

test("a summary of a long file reads the columns that its formulas name", async () => {
  const { cwd, columns } = folder();
  const rows = Array.from({ length: 60_000 }, (_, at) => [at, 1, 2, at % 2, 3, 4, 5]);
  writeFileSync(join(cwd, "long.csv"), text([["A", "B", "C", "Key", "Unit price", "Units", "Other"], ...rows]));
  const line = 'shape group long.csv --by key --column "X=SUM([unit price]*[@[Units]])"';
  expect(await columns(line, "X")).toEqual([360_000, 360_000]);
  expect(await columns("shape pivot long.csv --by B --across Key --value Other", "0")).toEqual([150_000]);
});
