import type { Ets } from "../algorithms/series/ets.ts";
import type { Smoother } from "../algorithms/series/smoothing.ts";
import type { Section } from "../report/report.ts";
import { columnOf, factsSection, field, sharedColumn, tableSection } from "../report/sections.ts";
import { type History, timeColumn } from "./history.ts";

/** What a state-space model adds to a smoother's figures. */
type EtsFigures = Record<"logLikelihood" | "sigma2" | "aic" | "aicc" | "bic", number> & { model: string };

export function smootherSections(
  series: History,
  { level, trend, season }: Smoother | Ets,
  figures?: EtsFigures,
): Section[] {
  const fit = factsSection(
    { id: "fit", title: "Fit" },
    {
      model: "Model",
      alpha: "Alpha (level)",
      beta: "Beta (trend)",
      gamma: "Gamma (season)",
      phi: "Phi (damping)",
      period: ["Periods in a season", "count"],
      level: "Last level",
      trend: "Last trend, per period",
      logLikelihood: ["Log-likelihood", "criterion"],
      sigma2: "Error variance",
      aic: ["AIC", "criterion"],
      aicc: ["AICc", "criterion"],
      bic: ["BIC", "criterion"],
    },
    {
      ...figures,
      phi: trend && "phi" in trend && trend.phi < 1 ? trend.phi : undefined,
      alpha: level.alpha,
      beta: trend?.beta,
      gamma: season?.gamma,
      period: season?.values.length,
      level: level.value,
      trend: trend?.value,
    },
  );
  if (!season) return [fit];
  const { times, training } = series;
  const lastSeason = timeColumn(series, times.subarray(training.length - season.values.length, training.length));
  const caption = `As they stand in the last season of training. Each ${season.form === "additive" ? "is added to" : "multiplies"} the level.`;
  const seasonals = tableSection({ id: "seasonals", title: "Seasonal indexes", caption }, [
    sharedColumn("time", lastSeason, "given"),
    columnOf(field("seasonal", "Index"), season.values),
  ]);
  return [fit, { ...seasonals, appendix: true }];
}
