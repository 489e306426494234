import { type ArimaShape, weightCount } from "../../algorithms/series/arima-fit.ts";
import { autocorrelations, ljungBox, partialAutocorrelations } from "../../algorithms/series/correlations.ts";
import { isFlat } from "../../algorithms/series/stationarity.ts";
import { msg, type Text } from "../../base/message.ts";
import type { Pace } from "../../base/task.ts";
import { roughly } from "../../base/words.ts";
import { chiSquareUpperTail } from "../../numeric/distributions.ts";
import type { Section } from "../../report/report.ts";
import { columnOf, columnsOf, field, tableSection } from "../../report/sections.ts";
import { correlogramChart, noiseLimit } from "../../forecasting/charts.ts";

const TESTS = 4;
const PLAIN_LAGS = 12;
const LONGEST_TESTED_SEASON = 60;
const POOR_FIT = 0.05;

/** Ljung-Box lags: multiples of the season, about a dozen or more apart, each leaving a degree of freedom. */
function testedLags(shape: ArimaShape, count: number): number[] {
  const season = shape.period > LONGEST_TESTED_SEASON ? 1 : shape.period;
  const spacing = season * Math.max(1, Math.round(PLAIN_LAGS / season));
  const first = Math.floor(weightCount(shape) / spacing) + 1;
  const lags = Array.from({ length: TESTS }, (_, at) => (first + at) * spacing).filter((lag) => lag < count);
  return lags.length > 0 ? lags : [Math.max(weightCount(shape) + 1, Math.floor(count / 2))];
}

/** Tests the residuals for autocorrelation. `season` is the length that the time step suggests. */
export async function checkResiduals(
  residuals: Float64Array,
  shape: ArimaShape,
  season: number | undefined,
  pace: Pace,
): Promise<{ summary: Text[]; sections: Section[] }> {
  if (isFlat(residuals, residuals)) return { summary: [], sections: [] };
  const count = residuals.length;
  const lags = testedLags(shape, count);
  const correlations = await autocorrelations(residuals, lags[lags.length - 1], pace);
  const [acf, pacf] = [correlations.subarray(1), await partialAutocorrelations(correlations, pace)];
  const tests = lags.map((lag) => {
    const [statistic, df] = [ljungBox(correlations, count, lag), lag - weightCount(shape)];
    return { lag, statistic, df, pValue: chiSquareUpperTail(statistic, df) };
  });

  // The test loses power, and its nominal level, at lags that are long for the series.
  const { lag, pValue } = tests.slice(0, 2).findLast((test) => test.lag <= count / 5) ?? tests[0];
  const result = `Ljung-Box p-value ${pValue < 0.001 ? "under 0.001" : roughly(pValue)} at lag ${lag}`;
  const missesSeason = shape.period === 1 && season !== undefined && correlations[season] > noiseLimit(count);
  const advice = missesSeason
    ? msg`It repeats every ${season} periods: try --seasonal 0,1,1 --period ${season}.`
    : "Other orders may fit better.";
  const testFields = {
    lag: ["Up to lag", "count"],
    statistic: "Chi-square",
    df: ["Degrees of freedom", "count"],
    pValue: ["p-value", "pValue"],
  } as const;
  const caption = "A small p-value means a poor fit: the residuals still depend on each other.";
  const table = tableSection({ id: "residualCorrelations", title: "Correlations of the residuals" }, [
    columnOf(
      field("lag", "Lag", "count"),
      acf.map((_, at) => at + 1),
    ),
    columnOf(field("acf", "Autocorrelation", "probability"), acf),
    columnOf(field("pacf", "Partial autocorrelation", "probability"), pacf),
  ]);
  return {
    summary:
      pValue < POOR_FIT
        ? [`The residuals still hold a pattern (${result}).`, advice]
        : [`The residuals show no clear pattern (${result}).`],
    sections: [
      tableSection({ id: "ljungBox", title: "Ljung-Box tests", caption }, columnsOf(testFields, tests)),
      { ...table, appendix: true },
      correlogramChart(
        { id: "residualAcfChart", title: "ACF of the residuals" },
        { name: "Autocorrelation", firstLag: 1, values: acf, count },
      ),
      correlogramChart(
        { id: "residualPacfChart", title: "PACF of the residuals" },
        { name: "Partial autocorrelation", firstLag: 1, values: pacf, count },
      ),
    ],
  };
}
