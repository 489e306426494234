import { etsShapes, etsState, rankEts } from "../../algorithms/series/ets-fit.ts";
import type { FilterResult } from "../../algorithms/series/forecast-path.ts";
import { type SeriesState, weightedSum } from "../../algorithms/series/state.ts";
import { SEASONAL_WINDOW, stlParts, strengthOf, withSeasons } from "../../algorithms/series/stl.ts";
import { fitTheta } from "../../algorithms/series/theta.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { listed, percentage } from "../../base/words.ts";
import { lineOf, thinningNote, timeAxis } from "../../forecasting/charts.ts";
import { defineForecaster, trainingMse } from "../../forecasting/forecaster.ts";
import { type History, requireValues, seasonOf, timeColumn, withValues } from "../../forecasting/history.ts";
import { periodOption } from "../../forecasting/options.ts";
import { defaulted, optional, type Resolved } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import type { Section } from "../../report/report.ts";
import { chartSection, columnsOf, recordsSection, sharedColumn, tableSection } from "../../report/sections.ts";
import { numberColumn, type ValueColumn } from "../../table/column.ts";
import { DAY } from "../../table/dates.ts";
import { type TimeStep, UNIT_LENGTHS, usualSeason } from "../../table/steps.ts";

const group = "Model";

const options = {
  period: periodOption,
  longPeriod: optional(values.wholeNumber(0), {
    group,
    help: "How many periods make a second, longer season, or 0 for none.",
    otherwise: "a week for hours and minutes, and a year for days, where there are more than two of it",
  }),
  window: defaulted(values.wholeNumber(3), SEASONAL_WINDOW, {
    group,
    help: "Over how many seasons each seasonal index is smoothed. With more, the season changes more slowly.",
  }),
  adjusted: defaulted(values.choice("ets", "theta"), "ets", {
    group,
    label: "Forecast the rest by",
    help: "How the series without its seasons is forecast.",
  }),
};

function longSeason(step: TimeStep): number {
  if (step.unit === "working-day") return Math.round((365.25 / 7) * step.weekdays.length);
  if (step.unit === "month" || step.unit === "number") return 0;
  const inDay = DAY / UNIT_LENGTHS[step.unit] / step.size;
  if (inDay === 1) return 365;
  return inDay > 1 && Number.isInteger(inDay) ? (usualSeason(step) === inDay ? 7 * inDay : inDay) : 0;
}

function periodsFor(history: History, settings: Resolved<typeof options>): number[] {
  const { period } = seasonOf(history, settings.period, "A decomposition");
  const usual = longSeason(history.step);
  const { longPeriod = usual > period && history.training.length > 2 * usual ? usual : 0 } = settings;
  if (longPeriod > 0 && longPeriod <= period)
    throw new Refusal(
      "bad-option",
      msg`--long-period must be more than the season of ${period} periods, or 0.`,
      "longPeriod",
    );
  const longest = longPeriod || period;
  requireValues(history, 2 * longest + 1, `A decomposition takes more than two seasons of ${longest} periods. It`);
  return longPeriod > 0 ? [period, longPeriod] : [period];
}

async function fitAdjusted(history: History, method: "ets" | "theta", pace: Pace): Promise<FilterResult<SeriesState>> {
  if (method === "ets") return etsState((await rankEts(history.training, etsShapes(1, false), pace))[0]);
  const { predicted, state: smoother } = await fitTheta(history.training, 1, pace);
  return { predicted, state: { kind: "smoothing", smoother, sigma2: trainingMse(history, predicted) } };
}

function partChart(id: string, title: string, time: ValueColumn, lines: readonly ValueColumn[]): Section {
  const series = lines.map(({ name, values: own }, color) => lineOf(name, color, { times: time.values, values: own }));
  const caption = thinningNote({ times: time.values, values: time.values }).trim() || undefined;
  return chartSection({ id, title, caption }, { type: "xy", x: timeAxis(time), y: { title: lines[0].name }, series });
}

/** Thinning a line would hide a short season, so only its last cycles are drawn. */
const MOST_SEASON_POINTS = 1500;

export const decompose = defineForecaster({
  name: "decompose",
  title: "Decompose",
  keywords: "time series STL seasonal adjustment",
  purpose: "Split a series into trend, season and remainder by STL, and forecast from those",
  examples: ["forecast decompose example:airline --value Passengers --time Month --log"],
  options,
  regressors: "subtracts",
  candidates: ({ period, isIntermittent }) =>
    period > 1 ? [{ method: "STL and Theta", options: { adjusted: "theta" }, prior: isIntermittent ? 0 : 1 }] : [],
  async fit(history, settings, pace) {
    const periods = periodsFor(history, settings);
    const parts = await stlParts(history.training, periods, settings.window | 1, pace);
    const adjusted = withValues(history, weightedSum([parts.trend, parts.remainder], [1, 1]));
    const fit = await fitAdjusted(adjusted, settings.adjusted, pace);
    return { ...withSeasons(fit, parts.seasons, periods), name: "STL decomposition", parts, periods };
  },
  describe({ parts: { trend, seasons, remainder }, periods }, history, { log }) {
    const time = timeColumn(history, history.times.subarray(0, trend.length));
    const whole = numberColumn(log ? `Logarithm of ${history.name}` : history.name, history.training);
    const total = numberColumn("Season", weightedSum(seasons, [1, 1]));
    const each = periods.length > 1 ? seasons.map((season, at) => numberColumn(`Season ${periods[at]}`, season)) : [];
    const columns = [numberColumn("Trend", trend), total, ...each, numberColumn("Remainder", remainder)];
    const drawn = each.length > 0 ? each : [total];
    const strengths = [columns[0], ...drawn].map(({ name, values: part }) => ({
      part: name,
      strength: strengthOf(part, remainder),
    }));
    const shares = strengths.slice(1).map(({ strength }, at) => `${percentage(strength)} for ${periods[at]} periods`);
    const caption = "The share of the variation in a part and the remainder together that is the part's.";
    const seasonCharts = drawn.map((season, at) => {
      const last = (column: ValueColumn): ValueColumn => ({
        ...column,
        values: column.values.subarray(-Math.max(MOST_SEASON_POINTS, 2 * periods[at])),
      });
      return partChart(at > 0 ? "longSeasonChart" : "seasonChart", `Season of ${periods[at]} periods`, last(time), [
        last(season),
      ]);
    });
    return {
      summary: [
        `The strength of the trend is ${percentage(strengths[0].strength)}, and that of the season ${listed(shares)}.`,
      ],
      columns,
      leading: ["trendChart", "seasonChart", "longSeasonChart", "remainderChart", "strengths"],
      sections: [
        partChart("trendChart", "Trend", time, [whole, columns[0]]),
        ...seasonCharts,
        partChart("remainderChart", "Remainder", time, columns.slice(-1)),
        tableSection(
          { id: "strengths", title: "Strength of the parts", caption },
          columnsOf({ part: "Part", strength: ["Strength", "share"] }, strengths),
        ),
        recordsSection({ id: "data", title: "Parts" }, [
          sharedColumn("time", time, "given"),
          sharedColumn("actual", whole),
          ...columns.map((column) => sharedColumn(column.name, column)),
        ]),
      ],
    };
  },
});
