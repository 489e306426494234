import { range } from "../../base/arrays.ts";
import { groupThousands } from "../../base/words.ts";
import { constantScale } from "../../algorithms/series/arima.ts";
import { type ArimaFit, type ArimaShape, FACTORS } from "../../algorithms/series/arima-fit.ts";
import { negated, type Weights } from "../../algorithms/series/lags.ts";

const constantName = (shape: ArimaShape): string =>
  shape.differences + shape.seasonalDifferences === 0 ? "Mean" : "Drift";

export const orderText = ({ ar, differences, ma }: ArimaShape): string => [ar, differences, ma].join();
export const seasonalText = (shape: ArimaShape): string =>
  [shape.seasonalAr, shape.seasonalDifferences, shape.seasonalMa].join();

/** "ARIMA(1,0,1)(0,1,1)[12] with drift". */
export function arimaName(shape: ArimaShape): string {
  const seasonal = seasonalText(shape) === "0,0,0" ? "" : `(${seasonalText(shape)})[${shape.period}]`;
  return `ARIMA(${orderText(shape)})${seasonal}${shape.hasConstant ? ` with ${constantName(shape).toLowerCase()}` : ""}`;
}

const FACTOR_NAMES = { ar: "AR", ma: "MA", seasonalAr: "Seasonal AR", seasonalMa: "Seasonal MA" };

export function termNames(shape: ArimaShape): string[] {
  const weights = FACTORS.flatMap((factor) => range(shape[factor]).map((at) => `${FACTOR_NAMES[factor]} ${at + 1}`));
  return shape.hasConstant ? [...weights, constantName(shape)] : weights;
}

const signed = (value: number, digits: number): string =>
  ` ${value < 0 ? "-" : "+"} ${groupThousands(String(Number(Math.abs(value).toPrecision(digits))))}`;

const back = (lag: number): string => (lag === 1 ? "B" : `B^${lag}`);

function polynomial(weights: Weights, spacing: number): string {
  const terms = weights.map((weight, at) => `${signed(weight, 4)} ${back((at + 1) * spacing)}`);
  return terms.length > 0 ? `(1${terms.join("")})` : "";
}

function difference(times: number, lag: number): string {
  return times === 0 ? "" : `(1 - ${back(lag)})${times > 1 ? `^${times}` : ""}`;
}

/** The model in backshift form. */
export function equationOf({ arima, shape }: ArimaFit): string {
  const { period } = arima;
  const autoregression = polynomial(negated(arima.ar), 1) + polynomial(negated(arima.seasonalAr), period);
  const differences = difference(arima.differences, 1) + difference(arima.seasonalDifferences, period);
  const changes = `${differences} y(t)`.trim();
  const centered = changes + signed(-arima.constant * constantScale(arima), 6);
  const left = !shape.hasConstant
    ? `${autoregression}${differences} y(t)`
    : autoregression
      ? `${autoregression}(${centered})`
      : centered;
  const right = `${polynomial(arima.ma, 1)}${polynomial(arima.seasonalMa, period)} e(t)`;
  return `${left.trim()} = ${right.trim()}`;
}
