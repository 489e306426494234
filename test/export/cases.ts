// Models of every kind, and awkward records to score with them. Each export must give what `score` gives.

import { parseTable, score, sectionRows, tableFromRecords } from "../../src/index.ts";
import { tidyText } from "../../src/formats/values/reading.ts";
import { allMethods } from "../../src/methods/catalogue.ts";
import { MODEL_STAMP } from "../../src/models/parts.ts";
import { Random } from "../../src/numeric/random.ts";
import { columnReference } from "../../src/expression/formula/tokens.ts";
import { chain, runSteps } from "../support/recipes.ts";
import { expectClose } from "../support/reports.ts";

/** A name that needs quoting in every language. */
export const SHOP = "Shop's [`name`] \\ <&>; --";
const SHOPS = ["north", "North", 'O\'Hare "B"', "c:\\new\\", "Zürich 東京", "a*", "two  spaces", "=1+1"];

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const day = (offset) => new Date(Date.UTC(1968, 0, 1 + offset)).toISOString().slice(0, 10);

function madeUp(count, seed) {
  const random = new Random(seed);
  const below = (limit) => Math.floor(random.uniform() * limit);
  return Array.from({ length: count }, () => {
    const [shop, size, order, days, isMember, rooms] = [SHOPS.length, 900, 2000, 1500, 2, 3].map(below);
    const signal = size / 300 - order / 900 + (shop % 3) - isMember + days / 1000 + rooms / 2 - 2;
    const noisy = () => signal + 4 * (random.uniform() - 0.5);
    return {
      Size: size / 10,
      order: order - 1000,
      [SHOP]: SHOPS[shop],
      Opened: day(days),
      Member: isMember ? "Yes" : "No",
      Rooms: rooms + 1,
      Season: day(91 * below(3)),
      Price: Math.round(1000 * noisy()),
      Sold: noisy() > 1.2 ? "Yes" : "No",
      Won: Number(noisy() > 0),
      Grade: shop === 0 ? "it's low" : ["it's low", "mid\\dle", "Höch"][[0, 1].filter((edge) => noisy() > edge).length],
    };
  });
}

const TOWNS = ["Évora", "São Tomé", "two\nlines", ...many(57, (at) => `Town ${at}`)];

/** As a real export has them: with gaps, rare and many categories, and a season, a weekday and an hour that matter. */
function rawRecords(count, seed) {
  const random = new Random(seed);
  const below = (limit) => Math.floor(random.uniform() * limit);
  const withGaps = (cell) => (below(8) === 0 ? null : cell);
  return madeUp(count, seed).map((record) => {
    const [town, brand] = [below(TOWNS.length), below(12) === 0 ? 10 + below(15) : below(10)];
    // No record is from February, or from the night.
    const seen = new Date(
      Date.UTC(1968 + below(4), [0, 2, 5, 6, 9, 11][below(6)], 1 + below(28), 8 + 3 * below(4), below(2) * 59),
    );
    const Size = withGaps(record.Size);
    const parts = [
      seen.getUTCMonth() % 2,
      seen.getUTCDay() % 2,
      seen.getUTCHours() % 2,
      town % 2,
      brand % 2,
      Size === null,
    ];
    const signal = parts.reduce((total, part) => total + part, 0) + record.Price / 4000;
    return {
      ...record,
      Size,
      [SHOP]: withGaps(record[SHOP]),
      Member: withGaps(record.Member),
      Town: withGaps(TOWNS[town]),
      Brand: withGaps(`Brand ${brand}`),
      zip: withGaps(1000 + brand),
      Seen: withGaps(seen.toISOString().slice(0, 19)),
      Price: Math.round(1000 * signal),
      Sold: signal > 2.7 ? "Yes" : "No",
      Grade: ["it's low", "mid\\dle", "Höch"][[2, 3.2].filter((edge) => signal > edge).length],
    };
  });
}

const training = madeUp(240, 1);
const rawTraining = rawRecords(500, 3);
const usual = { ...training[0], Town: "Town 1", Brand: "Brand 1", zip: 1001, Seen: "1970-06-01T11:00:00" };

/** The columns of the records, with their types. */
export const COLUMNS = {
  id: "number",
  Size: "number",
  order: "number",
  [SHOP]: "text",
  Opened: "date",
  Member: "boolean",
  Rooms: "number",
  Season: "date",
  Town: "text",
  Brand: "text",
  zip: "number",
  Seen: "date",
};

const oddities = [
  ...Object.keys(COLUMNS).map((name) => ({ [name]: null })),
  ...["NORTH", "ab", "two spaces", "Zurich 東京", "UNKNOWN", "", " north  "].map((shop) => ({ [SHOP]: shop })),
  ...[-999, 1e9, -1e9, 0, 1e200].map((Size) => ({ Size })),
  { Rooms: 7 },
  { Season: "2024-02-29", Opened: "2024-02-29" },
  { Opened: "1969-07-20T20:17:40" },
  ...["north\t", "\u00a0North\u00a0", "A*", "ZÜRICH 東京", "Zu\u0308rich 東京", "\t\u3000", "TWO  SPACES\r\n"].map(
    (shop) => ({ [SHOP]: shop }),
  ),
  ...["évora", "E\u0301VORA", "SÃO TOMÉ", "Sa\u0303o Tome\u0301\u2009", "two\r\nlines", " town 7", "Atlantis"].map(
    (Town) => ({ Town }),
  ),
  ...["BRAND 3", "brand 12", "Brand 99"].map((Brand) => ({ Brand })),
  { zip: 99 },
  ...[
    "1969-12-31T23:59:59",
    "2000-02-29T08:00:00",
    "2100-03-01T14:00:00",
    "1904-12-31T17:00:00",
    "2024-01-01T00:00:00",
  ].map((Seen) => ({ Seen })),
  {},
  {},
];

/** Training records lie on the edges of bins, and the others are new. */
export const RECORDS = [...training.slice(0, 25), ...madeUp(15, 2), ...rawRecords(40, 4), ...oddities]
  .map((record) => ({ ...usual, ...record }))
  .map((record, at) =>
    Object.fromEntries(Object.keys(COLUMNS).map((name) => [name, name === "id" ? at + 1 : record[name]])),
  );

const rawInputs = Object.keys(COLUMNS).slice(1);
const inputs = rawInputs.slice(0, -4);
const learn = (method, target, options = {}) => [
  method,
  { target, inputs, categorical: ["Rooms", "Season"], ...options },
];
const only = (method, target, names) => [method, { target, inputs: names }];
const fill = ["transform missing", { inputs, treat: ["mode"], missingCode: ["-999", "unknown"] }];
const network = { hidden: [3, 2], epochs: 5 };
const tanh = { ...network, hiddenTransfer: "tanh", outputTransfer: "tanh" };

const SHOP_KINDS = tableFromRecords(
  SHOPS.slice(1, -2).flatMap((shop, at) =>
    [true, false].map((member) => ({
      shop,
      member,
      Region: [null, "far", "it's near"][(at + member) % 3],
      Rate: at / 2 + member,
      Since: day(at * at * 30),
    })),
  ),
);
const BEDS = tableFromRecords(["1", "3", "x"].map((beds, at) => ({ beds, Bonus: at * 7 })));

const STEPS = {
  linear: [learn("predict linear", "Price")],
  logistic: [learn("classify logistic", "Sold", { success: "No", cutoff: 0.7 })],
  multinomial: [learn("classify logistic", "Grade")],
  "multinomial lasso": [
    learn("classify logistic", "Grade", { penalty: "lasso", lambda: 0.03, terms: ["Size*Member"] }),
  ],
  "linear with terms": [
    learn("predict linear", "Price", { terms: ["Size^2,Size*order", `order*${SHOP}`, "Rooms*Member*Size"] }),
  ],
  "logistic ridge": [learn("classify logistic", "Sold", { penalty: "ridge", terms: ["Member*Rooms"] })],
  "oversampled logistic": [
    ["partition oversample", { target: "Sold" }],
    learn("classify logistic", "Sold", { partitionColumn: "Partition", originalRate: "auto", cutoff: 0.2 }),
  ],
  "oversampled tree": [
    ["partition oversample", { target: "Sold" }],
    learn("classify tree", "Sold", { partitionColumn: "Partition", originalRate: 0.1, use: "full", cutoff: 0.15 }),
  ],
  discriminant: [learn("classify discriminant", "Grade")],
  "discriminant of two": [learn("classify discriminant", "Won", { cutoff: 0.3 })],
  "naive Bayes": [learn("classify naive-bayes", "Won")],
  "naive Bayes with zeros": [learn("classify naive-bayes", "Grade", { laplace: 0 })],
  "network of a number": [learn("predict neural-net", "Price", network)],
  "network of classes": [learn("classify neural-net", "Grade", network)],
  "tanh network": [learn("classify neural-net", "Sold", { ...tanh, cutoff: 0.4 })],
  "softmax network": [learn("classify neural-net", "Grade", { ...network, cost: "maximum-likelihood" })],
  "regression tree": [learn("predict tree", "Price", { minLeaf: 1 })],
  "linear of a logarithm": [["predict linear", { target: "Rooms", inputs: ["order", SHOP], logTarget: true }]],
  "tree of a logarithm": [["predict tree", { target: "Rooms", inputs: ["Size", SHOP], logTarget: true }]],
  "network of a logarithm": [
    ["predict neural-net", { ...network, target: "Rooms", inputs: ["Size"], logTarget: true }],
  ],
  "pruned tree": [learn("classify tree", "Grade", { use: 6 })],
  "tree of one leaf": [learn("classify tree", "Won", { use: 0 })],
  "k-means": [["cluster kmeans", { inputs: ["Size", "order", "Member"], clusters: 3, normalize: true }]],
  "filled gaps": [fill, learn("classify logistic", "Won")],
  "codes without a fill": [
    ["transform missing", { inputs, treat: ["delete"], missingCode: ["-999", "a*"] }],
    learn("predict linear", "Price"),
  ],
  "bins as categories": [
    ["transform bin", { inputs: ["Size", "order"], bins: ["Size=40", "order=4"], keepInputs: false }],
    ["predict linear", { target: "Price", exclude: ["Sold", "Won", "Grade"], categorical: ["Binned_order"] }],
  ],
  "dummies and components": [
    ["transform dummies", { inputs: [SHOP, "Rooms"], keepInputs: false }],
    ["transform rescale", { inputs: ["Size"], keepInputs: false }],
    ["transform pca", { inputs: ["Size", "order", "Rooms_1", `${SHOP}_a*`], components: 2 }],
    ["cluster kmeans", { inputs: ["PC1", "PC2"], clusters: 4 }],
  ],
  "dummies with a base": [
    ["transform dummies", { inputs: ["Rooms"], dropFirst: true }],
    only("classify tree", "Won", ["Rooms_2", "Rooms_3", "Size"]),
  ],
  "groups and scores": [
    fill,
    ["transform reduce-categories", { inputs: [SHOP], assign: ["north,North=up", "a*=star"], others: "rest" }],
    ["transform category-scores", { inputs: ["Season"], start: 10 }],
    ["classify naive-bayes", { target: "Sold", exclude: ["Price", "Won", "Grade", SHOP, "Season"] }],
  ],
  formulas: [
    ["transform missing", { inputs: [SHOP], treat: ["mode"], missingCode: ["unknown"] }],
    [
      "shape compute",
      {
        column: [
          'Size=IF([Size]>1000,"",LN([Size]+1))',
          "Each=IFERROR([order]/([Rooms]-1),0)*[Size]",
          'Age=DATEDIF([Opened],DATE(1990,1,1),"M")+HOUR([Opened])',
          `Kind=IF(AND([Member],[Rooms]>1),"it's #1",LEFT(${columnReference(SHOP)})&" ")`,
          `North=${columnReference(SHOP)}="north"`,
          "End=EOMONTH([Opened],0)",
        ],
      },
    ],
    only("predict linear", "Price", ["Size", "Each", "Age", "Kind", "North", "End"]),
  ],
  "a lookup between formulas": [
    ["shape columns", { rename: ["Rooms=Beds", "Size=Area"] }],
    ["shape join", { with: SHOP_KINDS, on: [`${SHOP}=shop`, "Member=member"] }],
    ["shape join", { with: BEDS, on: ["Beds=beds"] }],
    ["shape compute", { column: ['Scaled=IF([Region]="far",2,1)*[Rate]*MIN([Area],100)'] }],
    ["predict linear", { target: "Price", inputs: ["Scaled", "Region", "Since", "Bonus"], missing: "use" }],
  ],
};

const BLEND = { methods: ["blend"], effort: "quick" };

const ENSEMBLE_STEPS = {
  "forest of a number": [learn("predict forest", "Price", { trees: 5 })],
  "forest of classes": [learn("classify forest", "Grade", { trees: 6 })],
  "boosted number": [learn("predict boost", "Price", { trees: 8 })],
  "boosted logarithm": [["predict boost", { target: "Rooms", inputs: ["Size", SHOP], trees: 4, logTarget: true }]],
  "boosted odds": [learn("classify boost", "Sold", { trees: 8, success: "No" })],
  "boosted classes": [learn("classify boost", "Grade", { trees: 4 })],
  "blend of classes": [learn("classify compare", "Grade", BLEND)],
};

const raw = (method, target, options = {}) => learn(method, target, { inputs: rawInputs, missing: "use", ...options });

/** These are fitted to the raw records. */
const RAW_STEPS = {
  "raw linear": [raw("predict linear", "Price")],
  "raw linear without gaps": [raw("predict linear", "Price", { missing: "drop" })],
  "raw logistic": [raw("classify logistic", "Sold")],
  "raw discriminant": [raw("classify discriminant", "Grade")],
  "raw naive Bayes": [raw("classify naive-bayes", "Grade", { laplace: 0 })],
  "raw network": [raw("predict neural-net", "Price", network)],
  "raw tree": [raw("predict tree", "Price", { minLeaf: 2, use: "full" })],
  "raw tree of two splits": [raw("classify tree", "Sold", { use: 2 })],
  "raw pipeline": [
    ["transform missing", { inputs: ["Town"], treat: ["mode"], missingCode: ["atlantis"] }],
    ["transform rescale", { inputs: ["Size"], keepInputs: false }],
    raw("classify tree", "Grade", { use: "full" }),
  ],
};

const RAW_ENSEMBLE_STEPS = {
  "raw forest": [raw("classify forest", "Sold", { trees: 4 })],
  "raw boosting": [raw("predict boost", "Price", { trees: 8 })],
  "raw blend": [raw("predict compare", "Price", BLEND)],
};

export const SINGLE_MODELS = Object.keys({ ...STEPS, ...RAW_STEPS });
export const ALL_MODELS = [...SINGLE_MODELS, ...Object.keys({ ...ENSEMBLE_STEPS, ...RAW_ENSEMBLE_STEPS })];

/** A whole blend's query passes ClickHouse's default limit, of which the export warns. A few trees test the same. */
function withFewTrees(model) {
  for (const { model: member } of model.members ?? [])
    for (const { trees } of member.scores ?? [member]) trees?.splice(3);
  return model;
}

async function fittedTo(records, steps) {
  if (!steps.some(([, options]) => options.with))
    return withFewTrees(
      (await runSteps(chain("shops.json", ...steps), { "shops.json": JSON.stringify(records) })).model,
    );
  // Second tables are given as they are.
  let result = { table: await parseTable(JSON.stringify(records), { name: "shops.json" }) };
  for (const [command, options] of steps)
    result = await allMethods.find((method) => method.command === command).execute(result.table, options);
  return result.pipeline;
}

/** Fits steps to the training records. */
export const fitted = (...steps) => fittedTo(training, steps);

/** What `score` says of each record, by the keys of its `records` section. */
export async function scoredBy(model, records) {
  // As a file's reader does.
  const tidy = (cell) => (typeof cell === "string" ? tidyText(cell) || null : cell);
  const read = records.map((record) =>
    Object.fromEntries(Object.entries(record).map(([key, cell]) => [key, tidy(cell)])),
  );
  return sectionRows((await score(model, tableFromRecords(read))).report, "records");
}

const cases = new Map();

export async function exportCase(name) {
  if (!cases.has(name)) {
    const rawSteps = RAW_STEPS[name] ?? RAW_ENSEMBLE_STEPS[name];
    const model = await (rawSteps ? fittedTo(rawTraining, rawSteps) : fitted(...(STEPS[name] ?? ENSEMBLE_STEPS[name])));
    cases.set(name, { model, scored: await scoredBy(model, RECORDS) });
  }
  return cases.get(name);
}

/** `rows` hold the results under `keys`, in that order. Exports spell a truth as its column did. */
export function expectScores(rows, keys, scored) {
  const spelled = (cell) => (typeof cell === "boolean" ? (cell ? "Yes" : "No") : cell);
  expectClose(
    rows,
    scored.map((record) => keys.map((key) => spelled(record[key]))),
  );
}

/** Models that one formula could not hold: a sum of 600 terms, 250 clusters, and a tree that is 120 decisions deep. */
export function largeCases() {
  const stamp = { sheetminer: "model", format: 1, method: "test" };
  const numbers = many(600, (at) => ({ name: `x${at}`, type: "number" }));
  const [x] = numbers;
  const target = { name: "y", classes: { type: "text", levels: ["a", "b"] }, success: 1, cutoff: 0.5 };
  const terms = numbers.map(({ name }, input) => ({ name, input, coefficient: Math.sin(input) }));
  const tree = {
    input: many(120, () => 0),
    cut: many(120, (at) => at),
    left: many(120, (at) => 120 + at),
    right: many(120, (at) => (at < 119 ? at + 1 : 240)),
    leaves: [many(121, (at) => at * at)],
  };
  const models = {
    wide: { ...stamp, kind: "logistic", inputs: numbers, target, terms },
    clusters: {
      ...stamp,
      kind: "kmeans",
      inputs: [x],
      terms: [{ name: x.name, input: 0, center: 0, scale: 1 }],
      centers: many(250, (at) => [at]),
    },
    deep: {
      ...stamp,
      kind: "tree",
      inputs: [x],
      target: { name: "y" },
      tree,
      pruned: [tree.cut],
      sizes: { inUse: 120 },
    },
  };
  const records = [null, -1, 0.5, 60, 119.5, 240.2].map((first) =>
    Object.fromEntries(numbers.map(({ name }, at) => [name, at === 0 ? first : Math.cos(at * at) / 4])),
  );
  return Object.entries(models).map(([name, model]) => ({ name, model, records }));
}

/** A model of the target means of many towns. */
export function manyCategories(count = 2000) {
  const categories = { type: "text", levels: many(count, (at) => `T${at}`) };
  const lookup = { categories, values: many(count, (at) => at / 8), unseen: -1 };
  const means = [{ name: "town", type: "number", label: "town (average y)", lookup, fill: -2 }];
  const target = { name: "y" };
  const tree = { input: [0, 0], cut: [-1.5, 100], left: [2, 3], right: [1, 4], leaves: [[1, 2, 3]] };
  const stamp = { sheetminer: "model", format: MODEL_STAMP.format, method: "test" };
  const model = { ...stamp, kind: "tree", inputs: means, target, tree, pruned: [[0, 0]], sizes: { inUse: 2 } };
  const records = ["T0", "T800", "t801", `T${count - 1}\t`, "T", null].map((town) => ({ town, other: 1 }));
  return { name: "many categories", model, records };
}
