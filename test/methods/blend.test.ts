import { describe, expect, test } from "vitest";
import { classify, exportModel, partition, predict, score, sectionRows, tableFromRecords } from "../../src/index.ts";
import { Random } from "../../src/numeric/random.ts";
import { mean } from "../../src/numeric/statistics.ts";
import { cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { columnValues, example, mapRecords, warningCodes } from "../support/tables.ts";

/** Records of six normal inputs, and a `y` made of them and of noise. */
function madeUp(count, seed, target) {
  const random = new Random(seed);
  return tableFromRecords(
    Array.from({ length: count }, () => {
      const x = Object.fromEntries("abcdef".split("").map((name) => [name, random.normal()]));
      return { ...x, y: target(x, random.normal()) };
    }),
  );
}

const smoothAndStepped = ({ a, b, c, d, e, f }, noise) => a + b + c + d + 2 * (e > 0 && f > 0) + noise;
const summaryOf = ({ sections }) => JSON.stringify(sections[0]);
const rerunsOf = ({ sections }, wanted) => sections.find(({ id }) => id === wanted).reruns;
const predictedBy = async (model, table) => columnValues((await score(model, table)).table, "Predicted y");
const fresh = madeUp(3000, 2, smoothAndStepped);
const events = [];
const QUICK = { target: "y", effort: "quick" };
const { report, model } = await predict.compare(madeUp(900, 1, smoothAndStepped), QUICK, {
  onProgress: (event) => events.push(event),
});

async function rmseOf(one) {
  const [predicted, actual] = [await predictedBy(one, fresh), columnValues(fresh, "y")];
  return Math.sqrt(mean(predicted.map((value, at) => (value - actual[at]) ** 2)));
}

describe("a blend", () => {
  test("wins where methods make different mistakes, and beats each of its members on new records", async () => {
    expect([model.kind, valuesAt(report, "leaderboard.method")[0]]).toEqual(["blend", "blend"]);
    expect(new Set(valuesAt(report, "blend.method")).size).toBeGreaterThan(1);
    for (const member of model.members) expect(await rmseOf(model)).toBeLessThan(await rmseOf(member.model));
  });

  test("reports about the error that new records have", async () => {
    expectClose(mean(valuesAt(report, "crossValidation.rmse")), await rmseOf(model), 0.06);
  });

  test("predicts the weighted mean of its members, each kept within the limits", async () => {
    const records = tableFromRecords([0.5, 1e6].map((a) => ({ a, b: 0, c: 0, d: 0, e: 1, f: 1 })));
    const [least, greatest] = model.limits;
    const own = await Promise.all(model.members.map((member) => predictedBy(member.model, records)));
    expect(Math.max(...own.flat())).toBeGreaterThan(greatest);
    const wanted = [0, 1].map((row) =>
      model.members.reduce(
        (total, { weight }, at) => total + weight * Math.min(greatest, Math.max(least, own[at][row])),
        0,
      ),
    );
    expectClose(await predictedBy(JSON.parse(JSON.stringify(model)), records), wanted);
  });

  test("corrects for oversampling once", async () => {
    const { table } = await partition.oversample(await example("customers"), { target: "Responded" });
    const options = { target: "Responded", methods: ["blend"], effort: "quick" };
    const [plain, corrected] = await Promise.all(
      [undefined, 0.1].map((originalRate) => classify.compare(table, { ...options, originalRate })),
    );
    const odds = async (fit) =>
      sectionRows((await score(fit.model, table)).report, "records")
        .slice(0, 20)
        .map(({ probability }) => probability / (1 - probability));
    expectClose(
      await odds(corrected),
      (await odds(plain)).map((value) => value / 9),
      1e-6,
    );
  });

  test("offers each member with the options that fit it again, gaps and a success class too", async () => {
    const three = madeUp(
      200,
      6,
      ({ a, b, d, e, f }, noise) => "pqr"[[-1, 1].filter((cut) => a + b + d + e + f + noise > cut).length],
    );
    const table = mapRecords(three, (record, at) => ({ ...record, c: at % 5 === 0 ? null : record.c }));
    const fit = await classify.compare(table, { ...QUICK, methods: ["blend"], success: "q" });
    const reruns = rerunsOf(fit.report, "blend");
    const at = reruns.findIndex(({ method }) => method === "classify logistic");
    const { success, ...options } = reruns[at].options;
    expect(success).toBeNull();
    const own = await classify.logistic(table, { target: "y", ...options });
    const [again, member] = await Promise.all(
      [own.model, fit.model.members[at].model].map(async (one) =>
        columnValues((await score(one, table)).table, "Probability of p"),
      ),
    );
    expectClose(again, member, 1e-6);
  });

  test("of a few methods is not offered as the blend of all", async () => {
    const few = await predict.compare(madeUp(80, 7, smoothAndStepped), { ...QUICK, methods: ["linear", "blend"] });
    expect(rerunsOf(few.report, "leaderboard").flatMap((one) => one?.method ?? [])).toEqual(["predict linear"]);
    expect(rerunsOf(report, "leaderboard")[0]).toEqual({ method: "predict compare", options: { methods: ["blend"] } });
  });

  test("that was asked for and has no members is listed as left out", async () => {
    const fit = await predict.compare(madeUp(80, 7, smoothAndStepped), { ...QUICK, methods: ["knn", "blend"] });
    expect(valuesAt(fit.report, "skipped.method")).toEqual(["blend"]);
    expect(summaryOf(fit.report)).toContain("The only method in the leaderboard is k-nearest neighbours");
  });

  test("of trees is refused as formulas and as PMML, with the way out", async () => {
    for (const as of ["formula", "pmml"]) expect(await refusalOf(exportModel(model, { as }))).toMatch(/--as sql/);
  });
});

describe("a comparison", () => {
  test("shows progress that only rises, with a leaderboard that fills", () => {
    const own = events.filter(({ step }) => step === "Comparing the methods");
    const [shares, sizes] = [
      own.map(({ done }) => done),
      own.map(({ interim }) => interim?.columns[0].cells.length ?? 0),
    ];
    for (const list of [shares, sizes]) expect(list).toEqual(list.toSorted((a, b) => a - b));
    expect([shares[0], sizes[0], sizes.at(-1)]).toEqual([0, 0, 6]);
  });

  test("names the simplest method that is as good", async () => {
    const { report: linear } = await predict.compare(
      madeUp(400, 3, ({ a, b }, noise) => a + b + noise),
      QUICK,
    );
    expect(summaryOf(linear)).toMatch(/(as good within chance|the best) is linear regression/);
  });

  test("tries the logarithm of a skewed target, and gives errors in its own units", async () => {
    const table = madeUp(400, 4, ({ a, b }, noise) => 1000 * Math.exp(a / 2 + b / 2 + noise / 20));
    const fit = await predict.compare(table, { ...QUICK, methods: ["linear"], split: [60, 40] });
    const [[settings, error]] = cellsAt(fit.report, "leaderboard", "settings validationError");
    expect(settings).toBe("--log-target");
    expectClose(
      error,
      (await predict.linear(table, { target: "y", logTarget: true, split: [60, 40] })).metrics.validation.rmse,
    );
  });

  test("warns where a class is too rare ever to be held out", async () => {
    const table = mapRecords(
      madeUp(60, 8, () => "no"),
      (record, at) => ({ ...record, y: at === 7 ? "yes" : "no" }),
    );
    const fit = await classify.compare(table, { ...QUICK, methods: ["boost"] });
    expect(warningText(fit.report, "no-better-than-baseline")).toContain("all of one class");
  });

  test("scores oversampled probabilities at the original mix, corrected or not", async () => {
    const { table } = await partition.oversample(await example("customers"), { target: "Responded" });
    const options = { target: "Responded", methods: ["logistic"], effort: "quick" };
    const [plain, corrected] = await Promise.all(
      [undefined, "auto"].map((originalRate) => classify.compare(table, { ...options, originalRate })),
    );
    expect(valuesAt(plain.report, "leaderboard.method")).toEqual(["logistic", "baseline"]);
    expectClose(valuesAt(plain.report, "leaderboard.brier"), valuesAt(corrected.report, "leaderboard.brier"));
  });

  test.each([1, 2, 3])("follows a straight line beyond the training range, with seed %d", async (seed) => {
    const fit = await predict.compare(
      madeUp(300, seed, ({ a }, noise) => 100 + 10 * a + noise),
      { ...QUICK, inputs: ["a"] },
    );
    expectClose(await predictedBy(fit.model, tableFromRecords([{ a: 20 }])), [300], 0.02);
  });

  test("is not fooled by noise, however many candidates it tries", async () => {
    const noise = await predict.compare(
      madeUp(150, 5, (_, value) => value),
      QUICK,
    );
    expect(warningCodes(noise.report)).toContain("no-better-than-baseline");
  });
});
