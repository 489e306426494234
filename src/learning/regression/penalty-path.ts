// The coefficients and the held-out error along falling lambdas, as a table and two charts.

import { isSaturated, lambdaPath } from "../../algorithms/glm/lambda.ts";
import { spreadIndexes } from "../../base/arrays.ts";
import { startStep } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { extent } from "../../numeric/statistics.ts";
import type { PointSeries } from "../../report/chart.ts";
import type { Section } from "../../report/report.ts";
import { chartSection, columnsOf, tableSection } from "../../report/sections.ts";
import { partOf } from "../assign-folds.ts";
import { type LambdaSearch, mostPathRows, type PenalizedFit, startNet } from "./penalized.ts";

interface PathPoint {
  readonly lambda: number;
  readonly nonzero: number;
  readonly rSquared: number;
  /** Of the coefficients that are drawn. */
  readonly standardized: readonly number[];
}

/** How many terms have a coefficient, for any class. */
export function countNonzero({ terms }: Pick<PenalizedFit, "terms">, coefficients: Float64Array): number {
  const kept = new Set<number>();
  coefficients.forEach((value, at) => value !== 0 && kept.add(at % terms.length));
  return terms.filter(({ input }, at) => input !== undefined && kept.has(at)).length;
}

/** Past a lambda that was given, the path runs on to this share of it. */
const BEYOND = 0.05;
/** A larger design's path is fitted only as closely as a chart needs. */
const MOST_EXACT_VALUES = 50_000;

async function tracePath(fit: PenalizedFit, drawn: readonly number[], rows: number): Promise<PathPoint[]> {
  const { data, search, scales } = fit;
  const pace = startStep(data.control, "Tracing the path");
  const sample = partOf(data.training, Uint32Array.from(spreadIndexes(data.training.rows.length, rows)));
  const net = await startNet(fit, sample, () => pace(0));
  const around = (): number[] => lambdaPath([net], fit.mix).filter((lambda) => lambda >= BEYOND * fit.lambda);
  const lambdas =
    search?.trials.map(({ lambda }) => lambda) ?? [...new Set([...around(), fit.lambda])].toSorted((a, b) => b - a);
  const precision = sample.rows.length * fit.coefficients.length <= MOST_EXACT_VALUES ? "exact" : "rough";
  const points = [];
  for (const [at, lambda] of lambdas.entries()) {
    if (!search && lambda < fit.lambda && isSaturated(net)) break;
    await net.fit(lambda, precision, () => pace(at / lambdas.length));
    const { coefficients, explained: rSquared } = net;
    const standardized = drawn.map((one) => coefficients[one] * scales[one % scales.length].scale);
    points.push({ lambda, nonzero: countNonzero(fit, coefficients), rSquared, standardized });
  }
  return points;
}

const LAMBDA_AXIS = { title: "Lambda, as a power of ten" };

function lambdaGuide(lambda: number, values: readonly number[]): PointSeries {
  const x = Math.log10(lambda);
  return { name: `Lambda ${lambda}`, mark: "guide", x: [x, x], y: extent(values) };
}

/** Errors of more than this many times the least would flatten the curve where it matters. */
const MOST_DRAWN_ERROR = 2;

function curveChart({ trials: all, best, folds }: LambdaSearch, measure: string): Section {
  const first = all.findIndex(({ deviance }) => deviance <= MOST_DRAWN_ERROR * best.deviance);
  const trials = all.slice(Math.max(0, Math.min(first, all.length - 10)));
  const [x, y] = [trials.map(({ lambda }) => Math.log10(lambda)), trials.map(({ deviance }) => deviance)];
  const [lower, upper] = [-1, 1].map((sign) => trials.map((one) => one.deviance + sign * one.stdError));
  const caption = "To the right the penalty is too strong for the model to learn; to the left it may learn noise.";
  return chartSection(
    { id: "lambdaChart", title: "Cross-validation of lambda", caption },
    {
      type: "xy",
      x: LAMBDA_AXIS,
      y: { title: measure },
      series: [
        { name: "Held-out rows", mark: "line", color: 1, x, y },
        lambdaGuide(best.lambda, folds > 1 ? [...lower, ...upper] : y),
      ],
      bands: folds > 1 ? [{ name: "One standard error", color: 1, x, lower, upper }] : [],
    },
  );
}

const MOST_LINES = 8;

/** `lines` are the coefficients that may be drawn, by their positions, the most important first. */
export async function pathSections(
  fit: PenalizedFit,
  lines: readonly { readonly at: number; readonly name: string }[],
): Promise<Section[]> {
  const [{ data, search }, drawn, rows] = [fit, lines.slice(0, MOST_LINES), mostPathRows(fit)];
  const points = await tracePath(
    fit,
    drawn.map(({ at }) => at),
    rows,
  );
  const measure = "classes" in data.target ? "Mean deviance" : "Mean squared error";
  const ofRows = rows < data.training.rows.length ? ` The path is that of ${counted(rows, "row")}, evenly spread.` : "";
  const ofLines = lines.length > drawn.length ? `The ${drawn.length} largest coefficients` : "The coefficients";
  const x = points.map(({ lambda }) => Math.log10(lambda));
  const path = chartSection(
    {
      id: "pathChart",
      title: "Path of the coefficients",
      caption: `${ofLines} shrink towards zero as lambda grows.${ofRows}`,
    },
    {
      type: "xy",
      x: LAMBDA_AXIS,
      y: { title: "Coefficient per standard deviation" },
      series: [
        ...drawn.map(({ name }, color): PointSeries => ({
          name,
          color,
          mark: "line",
          x,
          y: points.map(({ standardized }) => standardized[color]),
        })),
        lambdaGuide(
          fit.lambda,
          points.flatMap(({ standardized }) => standardized),
        ),
      ],
    },
  );
  const table = tableSection({ id: "path", title: "Path of lambdas", caption: ofRows.trim() || undefined }, [
    ...columnsOf(
      { lambda: ["Lambda", "given"], nonzero: ["Terms kept", "count"], rSquared: ["R²", "probability"] },
      points,
    ),
    ...(search ? columnsOf({ deviance: `${measure}, held out`, stdError: "Std. error" }, search.trials) : []),
  ]);
  const reruns = points.map(({ lambda }) => ({ options: { lambda } }));
  return [path, ...(search ? [curveChart(search, measure)] : []), { ...table, appendix: true, reruns }];
}
