import { expect, test } from "vitest";
import { blendWeights, errorProducts } from "../../src/algorithms/blend-weights.ts";
import { binRows } from "../../src/algorithms/boosting/bins.ts";
import { Booster } from "../../src/algorithms/boosting/booster.ts";
import { plainKernels } from "../../src/algorithms/boosting/plain-kernels.ts";
import { nodesOf } from "../../src/algorithms/trees/tree.ts";
import { sumTrees } from "../../src/algorithms/trees/walk.ts";
import { indexesWhere, numbersFrom, range } from "../../src/base/arrays.ts";
import { ownWorkspace, plainWorkspace } from "../../src/numeric/kernels/workspace.ts";
import { Random } from "../../src/numeric/random.ts";

const pace = async () => {};
const [ROWS, TRAINING] = [700, 600];
const random = new Random(5);
const withGaps = (valueAt) => numbersFrom(ROWS, () => (random.below(9) === 0 ? NaN : valueAt()));
const inputs = [
  { values: withGaps(() => random.normal()) },
  { values: numbersFrom(ROWS, () => random.below(3)) },
  { values: withGaps(() => random.below(6)), levelCount: 6 },
  { values: numbersFrom(ROWS, () => random.below(40)), levelCount: 40 },
  { values: numbersFrom(ROWS, () => random.normal()) },
];
const features = inputs.map(({ values }) => values);
const signal = numbersFrom(ROWS, (row) => features.reduce((total, values) => total + Math.sin(values[row] || 2), 0));
const rows = indexesWhere(ROWS);
const PLAN = {
  learningRate: 0.3,
  maxDepth: 5,
  minLeaf: 2,
  l2: 1,
  rowShare: 0.8,
  inputsPerSplit: 4,
  seed: 1,
  threads: 1,
};

async function boost(actual) {
  const binned = await binRows(inputs, rows, TRAINING, 254, pace);
  const booster = new Booster(binned, { actual, classes: [], trainingCount: TRAINING }, PLAN);
  const trees = [];
  for (const _ of range(6)) trees.push(...(await booster.addRound(pace)));
  return trees;
}

/** Builds, subtracts and searches two histograms of eight inputs of 11 bins, and divides their rows. */
function workIn(space, seed) {
  const [own, { kernels, bins, offsets, gradients, list, cells, orders, spans, gains, isLeft, spare }] = [
    new Random(seed),
    space,
  ];
  const fill = (values, valueAt) => values.set(range(values.length).map(valueAt));
  const [whole, part] = [cells.byteOffset, cells.byteOffset + 16 * 88];
  fill(bins, () => own.below(11));
  fill(offsets, (input) => 16 * 11 * input);
  fill(gradients, (at) => (at % 2 === 0 ? own.below(2e6) - 1e6 : 1 + own.below(1e6)));
  fill(list, (at) => (at * 3) % ROWS);
  fill(orders, () => own.below(88));
  fill(isLeft, () => own.below(2));
  spans.set([0, 12, 16, 20]);
  const count = 100 + own.below(600);
  kernels.prepareDividing();
  const left = kernels.divideByBin(list.byteOffset, count, bins.byteOffset + 2, isLeft.byteOffset, spare.byteOffset);
  for (const [size, into] of [
    [count, whole],
    [left, part],
  ])
    kernels.addRows(
      list.byteOffset,
      size,
      bins.byteOffset,
      4 * ROWS,
      offsets.byteOffset,
      8,
      gradients.byteOffset,
      into,
    );
  kernels.combineHistograms(whole, part, 88, -1);
  for (const histogram of [whole, part])
    kernels.addGains(
      histogram,
      orders.byteOffset,
      spans.byteOffset,
      2,
      gains.byteOffset,
      1e6,
      4e8,
      count,
      20,
      3e5,
      2500.3,
    );
  return { left, best: kernels.greatestGain(gains.byteOffset, spans.byteOffset, 2), list, cells, gains };
}

test.each(range(20))("the kernels give the same bits as their plain twins, with seed %d", (seed) => {
  const words = { offsets: 8, gradients: 2 * ROWS, list: ROWS, spare: ROWS, cells: 8 * 88, orders: 20, spans: 4 };
  const layout = {
    ...Object.fromEntries(Object.entries(words).map(([name, length]) => [name, [Int32Array, length]])),
    bins: [Uint8Array, 8 * ROWS],
    isLeft: [Uint8Array, 11],
    gains: [Float32Array, 20],
  };
  const fast = workIn(ownWorkspace(layout), seed);
  expect(fast.best).toBeGreaterThanOrEqual(0);
  expect(workIn(plainWorkspace(layout, plainKernels), seed)).toEqual(fast);
});

test("the kernel walks trees of numbers, categories and gaps as the plain loop does", async () => {
  const trees = await boost(signal);
  expect(trees.some(({ cut }) => cut.some(Array.isArray))).toBe(true);
  const ends = trees.map((tree) => nodesOf(tree, features, rows));
  const wanted = numbersFrom(ROWS, (row) =>
    trees.reduce((total, tree, at) => total + tree.leaves[ends[at][row] - tree.input.length], 7),
  );
  const sum = { starts: [7], trees: trees.map((splits) => ({ splits, leaves: [splits.leaves], first: 0 })) };
  expect(await sumTrees(sum, { features, rows }, pace)).toEqual([wanted]);
});

test("a blend's weights are near the inverse variances of independent errors, and leave out a useless model", () => {
  const errors = [1, 2, 30].map((deviation) => [numbersFrom(20_000, () => deviation * random.normal())]);
  const weights = blendWeights(
    range(100).map((block) => errorProducts(errors, 200 * block, 200 * (block + 1))),
    20_000,
    1,
  );
  expect(weights[0]).toBeCloseTo(0.8, 1);
  expect(weights[0] + weights[1]).toBeCloseTo(1, 12);
  expect(weights[2]).toBe(0);
});
