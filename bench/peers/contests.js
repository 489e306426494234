import { join } from "node:path";
import { writeNumbers, writeSeries, writeWorkbook } from "../data.js";

const numbers = (folder, rows, shape) => writeNumbers(join(folder, "data.csv"), rows, shape);
const sectionOf = ({ sections }, wanted) => sections.find(({ id }) => id === wanted);
const columnOf = (report, id, key) => sectionOf(report, id).rows.map((row) => row[key]);
const estimates = (report) => ["estimate", "stdError"].flatMap((key) => columnOf(report, "coefficients", key));

const within = (share) => (ours, theirs) => Math.abs(ours - theirs) <= share * Math.abs(theirs);

const [NUMBER, CLASS] = ["--target y --exclude class", "--target class --exclude y"];

/**
 * `line` is our command, and `answers` picks from its JSON the numbers that each peer prints. A peer is its label, its
 * language, and its function in peers.R or peers.py. `growth` is what ten times the size should multiply the work by.
 */
export const contests = [
  {
    name: "Linear regression, xlsx of 100,000 rows",
    size: 100_000,
    prepare(folder, rows) {
      numbers(folder, rows);
      writeWorkbook(join(folder, "data.xlsx"), join(folder, "data.csv"));
    },
    line: `predict linear data.xlsx ${NUMBER}`,
    peers: [
      ["readxl + lm", "R", "linear_xlsx"],
      ["pandas + statsmodels", "Python", "linear_xlsx"],
    ],
    answers: estimates,
    agree: within(1e-8),
    growth: "n: 10",
  },
  {
    name: "Linear regression, 1,000,000 rows",
    size: 1_000_000,
    prepare: numbers,
    line: `predict linear data.csv ${NUMBER}`,
    peers: [
      ["fread + lm", "R", "linear"],
      ["statsmodels", "Python", "linear"],
    ],
    answers: estimates,
    agree: within(1e-8),
    growth: "n: 10",
  },
  {
    name: "Logistic regression, 1,000,000 rows",
    size: 1_000_000,
    prepare: numbers,
    line: `classify logistic data.csv ${CLASS}`,
    peers: [
      ["fread + glm", "R", "logistic"],
      ["statsmodels", "Python", "logistic"],
    ],
    answers: estimates,
    // glm stops early, and takes its standard errors from the step before the last.
    agree: within(1e-4),
    growth: "n: 10",
  },
  {
    name: "Full classification tree, 200,000 rows",
    size: 200_000,
    prepare: numbers,
    line: `classify tree data.csv ${CLASS} --min-leaf 5`,
    peers: [
      ["rpart", "R", "tree"],
      ["scikit-learn", "Python", "tree"],
    ],
    // The share of training rows that it gets right. Ties between cuts fall differently.
    answers: (report) => [1 - columnOf(report, "performance", "errorRate")[0]],
    agree: within(0.003),
    growth: "n log n: 12",
  },
  {
    name: "10-NN, 30,000 rows, 50,000 scored",
    size: 30_000,
    prepare(folder, rows, shape) {
      numbers(folder, rows, shape);
      writeNumbers(join(folder, "new.csv"), (rows * 5) / 3, { ...shape, seed: 2 });
    },
    line: `classify knn data.csv ${CLASS} --k 10 --score new.csv --out scored.csv`,
    peers: [["scikit-learn", "Python", "knn"]],
    answers: (report) => columnOf(report, "scored", "probability:1"),
    agree: within(1e-12),
    growth: "n²: up to 100",
  },
  {
    name: "k-means, 200,000 rows, 10 clusters, 5 starts",
    size: 200_000,
    prepare: numbers,
    line: "cluster kmeans data.csv --exclude y,class --clusters 10 --starts 5",
    peers: [["scikit-learn", "Python", "kmeans"]],
    answers: (report) => [sectionOf(report, "fit").values.withinSS],
    agree: within(1e-6),
    growth: "n: 10",
  },
  {
    name: "Ward clustering, 20,000 rows",
    size: 20_000,
    prepare: numbers,
    line: "cluster hierarchical data.csv --exclude y,class --linkage ward",
    peers: [
      ["SciPy", "Python", "ward_scipy"],
      ["fastcluster", "Python", "ward_fastcluster"],
    ],
    answers: (report) => columnOf(report, "merges", "height"),
    agree: within(1e-9),
    growth: "n²: up to 100",
  },
  {
    name: "ARIMA (2,1,2)(1,1,1), period 12, 1,200 points",
    size: 1200,
    prepare: (folder, count) => writeSeries(join(folder, "series.csv"), count, 12),
    line: "forecast arima series.csv --value y --period 12 --order 2,1,2 --seasonal 1,1,1",
    peers: [
      ["arima", "R", "arima"],
      ["statsmodels", "Python", "arima"],
    ],
    answers: (report) => [sectionOf(report, "fit").values.logLikelihood],
    // A peer may stop on a lower peak of the likelihood.
    agree: (ours, theirs) => ours > theirs - 0.01 && within(0.02)(ours, theirs),
    growth: "n: 10",
  },
  {
    name: "Random forest, 50,000 rows, 100 trees",
    size: 50_000,
    prepare: numbers,
    line: `classify forest data.csv ${CLASS} --trees 100`,
    peers: [["scikit-learn", "Python", "forest"]],
    // The draws differ.
    answers: (report) => [1 - sectionOf(report, "fit").values.outOfBagError],
    agree: within(0.02),
    growth: "n log n: 13",
  },
  {
    name: "Exhaustive subsets of 30 inputs, 10,000 rows",
    size: 10_000,
    prepare: (folder, rows) => numbers(folder, rows, { columns: 30 }),
    line: `predict linear data.csv ${NUMBER} --subsets exhaustive`,
    peers: [["leaps", "R", "subsets"]],
    answers: (report) => columnOf(report, "subsets", "rss"),
    agree: within(1e-9),
    growth: "n, and the same search: under 10",
  },
];

const contestOf = (start) => contests.find(({ name }) => name.startsWith(start));

function unclustered(contest) {
  const prepare = (folder, rows) => contest.prepare(folder, rows, { spread: 0 });
  return { ...contest, name: `${contest.name}, no clusters`, prepare };
}

/** Chosen against us: data in which bounds rule little out, and methods for which a peer has a fast path of its own. */
export const hardContests = [
  unclustered(contestOf("10-NN")),
  {
    ...unclustered(contestOf("k-means")),
    // No start comes to rest soon, so we take the peer's limit. Each ends somewhere else.
    line: `${contestOf("k-means").line} --iterations 300`,
    agree: within(0.01),
  },
  unclustered(contestOf("Ward")),
  {
    ...contestOf("Ward"),
    name: "Single linkage, 20,000 rows",
    line: "cluster hierarchical data.csv --exclude y,class --linkage single",
    peers: [["fastcluster", "Python", "single_fastcluster"]],
  },
];
