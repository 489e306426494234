import { expect, test } from "vitest";
import { ElasticNet } from "../../src/algorithms/glm/elastic-net.ts";
import { numbersFrom, range } from "../../src/base/arrays.ts";
import { Random } from "../../src/numeric/random.ts";
import { dot, sum } from "../../src/numeric/statistics.ts";

const pace = () => Promise.resolve();

/** A constant, correlated numbers of unlike sizes with the first repeated, and the dummies of two categories. */
function columnsOf(random, rows, numbers, levels) {
  const common = numbersFrom(rows, () => random.uniform());
  const full = range(numbers).map((at) =>
    common.map((value) => (value + 0.3 * random.uniform() + at) * 10 ** (at % 4)),
  );
  const dummies = range(2).flatMap(() => {
    const drawn = common.map(() => Math.floor(levels * random.uniform() ** 2));
    return range(levels)
      .slice(1)
      .map((level) => drawn.map((own) => Number(own === level)));
  });
  return [common.map(() => 1), ...full, full[0], ...dummies];
}

function held(values) {
  if (!values.includes(0)) return { values: values.slice() };
  const rows = Uint32Array.from(values.keys()).filter((row) => values[row] !== 0);
  return { rows, values: numbersFrom(rows.length, (at) => values[rows[at]]) };
}

// The first shape works on cross products, and the others on the rows.
const SHAPES = [
  [400, 6, 5],
  [30, 80, 3],
  [300, 2, 200],
];
const cases = SHAPES.flatMap((shape) =>
  [undefined, 2, 4].flatMap((classes) => [0, 0.5, 1].map((mix) => ({ shape, classes, mix }))),
);

test.each(cases)("the fit meets the conditions of a minimum: %j", async ({ shape: [rows, ...rest], classes, mix }) => {
  const [random, lambda] = [new Random(rows), 0.003];
  const columns = columnsOf(random, rows, ...rest);
  const signal = columns[1].map((value, row) => (value + columns.at(-1)[row] + random.uniform()) % 1);
  const actual = classes ? signal.map((value) => Math.floor(value * classes)) : signal;
  const weights = signal.map(() => 0.5 + random.uniform());
  const response = { actual, weights, classes, hasBase: classes === 2 };
  const net = await ElasticNet.start({ rows, columns: columns.map(held) }, response, { mix, hasConstant: true }, pace);
  expect(await net.solve(lambda, pace)).toBe(true);

  const [shares, { coefficients }] = [weights.map((weight) => weight / sum(weights)), net];
  const spread = (values) =>
    Math.sqrt(
      dot(
        shares,
        values.map((value) => (value - dot(shares, values)) ** 2),
      ),
    );
  const runs = range(coefficients.length / columns.length).map((at) =>
    coefficients.subarray(at * columns.length).subarray(0, columns.length),
  );
  const scores = runs.map((run) =>
    signal.map((_, row) =>
      dot(
        run,
        columns.map((column) => column[row]),
      ),
    ),
  );
  const total = signal.map((_, row) => sum(scores.map((own) => Math.exp(own[row]))) + Number(classes === 2));
  runs.forEach((run, index) => {
    const residuals = scores[index].map(
      (score, row) =>
        shares[row] *
        (classes
          ? Number(actual[row] === (classes === 2 ? 1 : index)) - Math.exp(score) / total[row]
          : actual[row] - score),
    );
    expect(Math.abs(sum(residuals))).toBeLessThan(1e-6);
    for (const at of range(columns.length).slice(1)) {
      const scale = spread(columns[at]) || 1;
      const pull =
        dot(residuals, columns[at]) / scale - (lambda * (1 - mix) * run[at] * scale) / (classes ? 1 : spread(actual));
      const excess = run[at] === 0 ? Math.abs(pull) - lambda * mix : Math.abs(pull - lambda * mix * Math.sign(run[at]));
      expect(excess).toBeLessThan(1e-5);
    }
  });
});
