import { collinearComponents } from "../../algorithms/collinearity.ts";
import { gather } from "../../base/arrays.ts";
import type { Warning } from "../../base/problems.ts";
import { type Pace, paced, slicedList, startStep } from "../../base/task.ts";
import { listed, percentage, roughly } from "../../base/words.ts";
import { designOf } from "../../models/terms.ts";
import { multiply, quadraticForms } from "../../numeric/blocks.ts";
import { dot } from "../../numeric/statistics.ts";
import { columnOfSquare } from "../../numeric/triangle.ts";
import type { Section } from "../../report/report.ts";
import { columnOf, columnsOf, field, recordsSection, sharedColumn, tableSection } from "../../report/sections.ts";
import { numberColumn } from "../../table/column.ts";
import { ROW_ID } from "../../table/table.ts";
import type { Sample } from "../prepare.ts";
import type { TrainingData } from "../training-data.ts";
import type { Covariance, Estimates } from "./coefficients.ts";
import type { TrainingRows } from "./design.ts";
import type { RegressionSettings } from "./options.ts";

const INFLUENCE_LABELS = new Map([
  ["residual", "Residual"],
  ["pearsonResidual", "Pearson residual"],
  ["devianceResidual", "Deviance residual"],
  ["standardized", "Standardized"],
  ["studentized", "Studentized"],
  ["deleted", "Deleted residual"],
  ["leverage", "Leverage"],
  ["cooksDistance", "Cook's distance"],
  ["dffits", "DFFITS"],
  ["covRatio", "Covariance ratio"],
]);

/** From each training row's linear predictor and x' (R'R)⁻¹ x, its measures of influence by key. */
type InfluenceOf = (
  fitted: Float64Array,
  forms: Float64Array,
  training: Sample,
) => Readonly<Record<string, Float64Array>>;

async function influenceSection(
  data: TrainingData<unknown>,
  estimates: Estimates,
  influenceOf: InfluenceOf,
): Promise<Section> {
  const { table, features, training, control } = data;
  const pace = startStep(control, "Diagnosing");
  const design = designOf(estimates.terms, features, training.rows);
  const fitted = await multiply(design, estimates.coefficients, pace);
  const measures = influenceOf(fitted, await quadraticForms(design, estimates.triangle, pace), training);
  const caption =
    "A standardized residual beyond ±3 is unusual, and a Cook's distance near 1 or more moves the fit a lot.";
  return recordsSection({ id: "influence", title: "Influence of training rows", caption }, [
    sharedColumn("rowId", numberColumn(ROW_ID, gather(table.rowIds, training.rows)), "given"),
    ...[...INFLUENCE_LABELS].flatMap(([key, label]) =>
      key in measures ? [sharedColumn(key, numberColumn(label, measures[key]))] : [],
    ),
  ]);
}

async function collinearitySection(
  { terms, triangle }: Estimates,
  count: number | undefined,
  pace: Pace,
): Promise<Section> {
  const components = (await collinearComponents(triangle, pace)).slice(-(count ?? terms.length));
  const caption =
    "Terms with large shares of their variance in one row whose condition index is above about 30 are entangled.";
  const shares = slicedList(terms.length, (at) =>
    columnOf(
      field(`term:${terms[at].name}`, terms[at].name, "share"),
      components.map(({ varianceShares }) => varianceShares[at]),
    ),
  );
  return tableSection({ id: "collinearity", title: "Collinearity", caption }, [
    ...columnsOf({ conditionIndex: "Condition index", eigenvalue: "Eigenvalue" }, components),
    ...(await paced(shares, pace)),
  ]);
}

/** Influence is measured only where the rows are in memory. */
export async function diagnose(
  { data, control }: TrainingRows<unknown>,
  estimates: Covariance,
  options: RegressionSettings,
  influenceOf: InfluenceOf,
): Promise<{ sections: Section[]; warnings: Warning[] }> {
  if (!options.diagnostics) return { sections: [], warnings: [] };
  const pace = startStep(control, "Measuring collinearity");
  const inflation = slicedList(estimates.terms.length, (at) => {
    // Below the constant's row, a column of R has the length of the centred column.
    const spread = columnOfSquare(estimates.triangle, at).subarray(Number(options.constant));
    return estimates.variances[at] * dot(spread, spread);
  });
  const factors = await paced(inflation, pace);
  const rows = estimates.terms
    .map(({ name }, at) => ({ term: name, vif: factors[at], tolerance: 1 / factors[at] }))
    .slice(Number(options.constant));
  const inflated = rows
    .filter(({ tolerance }) => tolerance < options.collinearityLimit)
    .map(({ term, vif }) => `${term} (VIF ${roughly(vif)})`);
  const message = `Collinear terms: ${listed(inflated)}. The other terms explain all but under ${percentage(options.collinearityLimit)} of each, so these coefficients are unstable. Consider leaving one out.`;
  const caption = "A VIF of 10 means that the other terms make this coefficient's variance ten times as large.";
  const fields = { term: "Term", vif: "VIF", tolerance: ["1 / VIF", "probability"] } as const;
  return {
    sections: [
      tableSection({ id: "vif", title: "Variance inflation", caption }, columnsOf(fields, rows)),
      await collinearitySection(estimates, options.components, pace),
      ...(data ? [await influenceSection(data, estimates, influenceOf)] : []),
    ],
    warnings: inflated.length > 0 ? [{ code: "collinear-terms", message }] : [],
  };
}
