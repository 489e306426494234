import { type ArimaFit, coefficientsOf, informationTriangle } from "../../algorithms/series/arima-fit.ts";
import { hasRootsBeyond, negated, type Weights } from "../../algorithms/series/lags.ts";
import { msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import {
  coefficientFields,
  coefficientRows,
  covarianceSection,
  testCoefficients,
} from "../../learning/regression/coefficients.ts";
import { normalCriticalValue, normalTwoTails } from "../../numeric/distributions.ts";
import type { Square } from "../../numeric/triangle.ts";
import type { Section } from "../../report/report.ts";
import { columnsOf, factsSection, tableSection } from "../../report/sections.ts";
import { usualSeason } from "../../table/steps.ts";
import { type ArimaSettings, type ChosenArima, dataOf } from "./search.ts";
import { arimaName, equationOf, orderText, seasonalText, termNames } from "./words.ts";
import type { FitDescription } from "../../forecasting/forecaster.ts";
import { checkResiduals } from "./residual-checks.ts";
import type { History } from "../../forecasting/history.ts";

export const DEFAULT_ITERATIONS = 500;

function coefficientSections(
  fit: ArimaFit,
  regressors: readonly string[],
  triangle: Square | undefined,
  confidence: number,
): Section[] {
  const names = [...termNames(fit.shape), ...regressors.filter((_, at) => !Number.isNaN(fit.effects[at]))];
  const [terms, coefficients] = [names.map((name) => ({ name })), coefficientsOf(fit)];
  const estimates = triangle && terms.length > 0 ? { terms, coefficients, triangle, dispersion: 1 } : undefined;
  const rows = estimates
    ? coefficientRows(terms, testCoefficients(estimates, normalTwoTails, normalCriticalValue(confidence)))
    : terms.map(({ name }, at) => ({ term: name, estimate: coefficients[at] }));
  const caption = terms.length === 0 ? "This model has none." : undefined;
  return [
    tableSection(
      { id: "coefficients", title: "Coefficients", caption },
      columnsOf(coefficientFields("z", confidence), rows),
    ),
    ...(estimates ? [covarianceSection(estimates)] : []),
  ];
}

function fitSection(fit: ArimaFit): Section {
  const { shape } = fit;
  const isSeasonal = shape.period > 1;
  return factsSection(
    { id: "fit", title: "Fit" },
    {
      order: "Order (p,d,q)",
      seasonal: "Seasonal order (P,D,Q)",
      period: ["Periods in a season", "count"],
      n: ["Values after differencing", "count"],
      logLikelihood: ["Log-likelihood", "criterion"],
      sigma2: "Error variance",
      aic: ["AIC", "criterion"],
      aicc: ["AICc", "criterion"],
      bic: ["BIC", "criterion"],
      iterations: ["Iterations", "count"],
    },
    {
      ...fit,
      order: orderText(shape),
      seasonal: isSeasonal ? seasonalText(shape) : null,
      period: isSeasonal ? shape.period : null,
    },
  );
}

const EDGE = 1.001;

function fitWarnings({ arima, shape, hasConverged }: ArimaFit, hasErrors: boolean, iterations: number): Warning[] {
  if (!hasConverged) {
    const message = msg`The search for the coefficients of ${arimaName(shape)} did not converge in ${counted(iterations, "iteration")}, so they may not be the best. Raise --iterations, or lower the orders.`;
    return [
      warning("not-converged", message, { options: { iterations: Math.max(DEFAULT_ITERATIONS, 10 * iterations) } }),
    ];
  }
  const parts: [string, Weights, string][] = [
    ["AR", arima.ar, "stationarity. The series may need one more difference (d)"],
    ["seasonal AR", arima.seasonalAr, "stationarity. The series may need a seasonal difference (D)"],
    ["MA", negated(arima.ma), "invertibility. One difference (d) or one MA term (q) fewer may do"],
    ["seasonal MA", negated(arima.seasonalMa), "invertibility, as it is when the season never changes"],
  ];
  const warnings = parts
    .filter(([, weights]) => !hasRootsBeyond(weights, EDGE))
    .map(([name, , edge]) => ({
      code: "unit-root",
      message: `The ${name} part is on the edge of ${edge}. Its standard errors are not reliable.`,
    }));
  if (hasErrors) return warnings;
  const message =
    "The likelihood has no clear peak, so the coefficients have no standard errors. Some terms may cancel each other: lower the orders.";
  return [...warnings, { code: "no-standard-errors", message }];
}

export async function describeArima(
  { fit, standardized, ...found }: ChosenArima & { readonly standardized: Float64Array },
  history: History,
  settings: ArimaSettings & { readonly confidence: number },
  pace: Pace,
): Promise<FitDescription> {
  const { name, step, regressorNames } = history;
  const triangle = await informationTriangle(dataOf(history), fit, pace);
  const checks = await checkResiduals(standardized, fit.shape, usualSeason(step), pace);
  const equation: Section = {
    id: "equation",
    title: "Equation",
    kind: "note",
    sentences: [equationOf(fit)],
    caption: `y is ${name}${regressorNames.length > 0 ? " less the regressors' effects" : ""} and e is the error. B steps back one period: B y(t) is y(t-1).`,
  };
  const unused = regressorNames.filter((_, at) => Number.isNaN(fit.effects[at])).map(quoted);
  const message = `Left out: ${listed(unused)}. A regressor's effect cannot be found if it never changes, follows the season exactly, or follows from the others.`;
  return {
    summary: [...found.summary, ...checks.summary],
    warnings: [
      ...found.warnings,
      ...(unused.length > 0 ? [{ code: "regressor-unused", message }] : []),
      ...fitWarnings(fit, triangle !== undefined, settings.iterations),
    ],
    sections: [
      ...coefficientSections(fit, regressorNames, triangle, settings.confidence),
      equation,
      fitSection(fit),
      ...checks.sections,
      ...found.sections,
    ],
  };
}
