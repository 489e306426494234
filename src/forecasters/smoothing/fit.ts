import {
  constantsUsed,
  optimizeConstants,
  runSmoother,
  type Smoother,
  type SmootherShape,
  type SmoothingConstants,
  startingCount,
  startingValues,
  startSmoother,
} from "../../algorithms/series/smoothing.ts";
import { msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { listed, roughly } from "../../base/words.ts";
import { type FitDescription, type Fitted, trainingMse } from "../../forecasting/forecaster.ts";
import type { History } from "../../forecasting/history.ts";
import { smootherSections } from "../../forecasting/smoother-sections.ts";

export const DEFAULT_CONSTANTS: SmoothingConstants = { alpha: 0.2, beta: 0.15, gamma: 0.05 };

export type Tuning = Partial<SmoothingConstants> & { readonly optimize: boolean };

export interface SmootherFit extends Fitted {
  readonly smoother: Smoother;
  readonly shape: SmootherShape;
  readonly constants: SmoothingConstants;
  readonly free: readonly (keyof SmoothingConstants)[];
  readonly hasConverged: boolean;
}

export function smoothed(
  { training }: History,
  shape: SmootherShape,
  constants: SmoothingConstants,
): ReturnType<typeof runSmoother> {
  const start = startSmoother(startingValues(training, shape), shape, constants);
  return runSmoother(start, training.subarray(startingCount(shape)));
}

export async function fitSmoother(
  name: string,
  history: History,
  shape: SmootherShape,
  tuning: Tuning,
  pace: Pace,
): Promise<SmootherFit> {
  const { alpha = DEFAULT_CONSTANTS.alpha, beta = DEFAULT_CONSTANTS.beta, gamma = DEFAULT_CONSTANTS.gamma } = tuning;
  const free = tuning.optimize ? constantsUsed(shape).filter((one) => tuning[one] === undefined) : [];
  const initial = { constants: { alpha, beta, gamma }, free, hasConverged: true };
  const found = free.length > 0 ? await optimizeConstants(history.training, shape, initial, pace) : initial;
  const { predicted, state: smoother } = smoothed(history, shape, found.constants);
  const state = { kind: "smoothing", smoother, sigma2: trainingMse(history, predicted) } as const;
  return { ...found, name, predicted, state, smoother, shape, free };
}

export function describeSmoother(
  { smoother, constants, free, hasConverged }: SmootherFit,
  history: History,
  tuning: Tuning,
): Required<Pick<FitDescription, "summary" | "warnings" | "sections">> {
  const warnings: Warning[] = [];
  if (tuning.optimize && free.length === 0) {
    warnings.push(
      warning(
        "option-unused",
        msg`--optimize has no effect, since every constant is given. Leave out those that it should choose.`,
      ),
    );
  }
  if (!hasConverged) {
    const message = msg`The search for ${listed(free)} did not converge, so better values may exist. Give one of the constants yourself, and let --optimize find the others.`;
    warnings.push(warning("not-converged", message));
  }
  const chosen = free.map((name) => `${name} ${roughly(constants[name])}`);
  return {
    summary: free.length > 0 ? [`The training error is least with ${listed(chosen)}.`] : [],
    warnings,
    sections: smootherSections(history, smoother),
  };
}
