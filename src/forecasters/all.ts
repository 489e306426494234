import { arima } from "./arima/forecaster.ts";
import { croston } from "./croston/forecaster.ts";
import { decompose } from "./decompose/forecaster.ts";
import { ets } from "./ets/forecaster.ts";
import { movingAverage } from "./moving-average/forecaster.ts";
import { regression } from "./regression/forecaster.ts";
import { doubleExponential, exponential, holtWinters } from "./smoothing/forecaster.ts";
import { theta } from "./theta/forecaster.ts";

/**
 * Every forecaster, under its name in the library. Its command and its place in `compare` derive from this. Those that
 * are easiest to explain come first, since they win a tie.
 */
export const FORECASTERS = {
  movingAverage,
  exponential,
  doubleExponential,
  holtWinters,
  regression,
  croston,
  theta,
  ets,
  decompose,
  arima,
};
