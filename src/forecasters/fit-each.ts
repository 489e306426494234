import type { Text } from "../base/message.ts";
import { detailOf, Refusal } from "../base/problems.ts";
import type { Pace } from "../base/task.ts";
import type { Job } from "../base/threads.ts";
import { type Backtest, backtest } from "../forecasting/backtest.ts";
import type { Forecaster, SharedSettings } from "../forecasting/forecaster.ts";
import type { History } from "../forecasting/history.ts";
import { resolveOptions, type Unchecked } from "../options/resolve.ts";
import type { Section } from "../report/report.ts";
import { FORECASTERS } from "./all.ts";
import { compare } from "./compare/forecaster.ts";

export interface SeriesTask {
  readonly history: History;
  readonly log: boolean;
  /** The forecaster cannot take this series. */
  readonly isUnsuited?: boolean;
  /** Why it is not fitted as was asked. */
  readonly reason?: Text;
}

export interface SeriesWork {
  /** The forecaster's. */
  readonly name: string;
  readonly settings: Unchecked & SharedSettings;
  readonly tasks: readonly SeriesTask[];
}

/** Without a result, not even the last value could be repeated. */
export interface SeriesOutcome {
  readonly result?: Backtest;
  /** Why the method that was asked for was not used. */
  readonly reason?: Text;
}

/** Charts and tables for looking things up are too much for many series. */
const isKept = (section: Section): boolean =>
  section.kind === "facts" || (section.kind === "table" && !section.appendix);

type Attempt = [Forecaster, History, Unchecked & SharedSettings];

/** The method that was asked for, and then ever simpler ones. */
async function fitOne({ name, settings }: SeriesWork, task: SeriesTask, pace: Pace): Promise<SeriesOutcome> {
  const [{ history, log }, { confidence, period }] = [task, settings];
  const asked = [compare, ...Object.values<Forecaster>(FORECASTERS)].filter((one) => one.name === name);
  const simpler = (forecaster: Forecaster, options: Unchecked, given: History): Attempt => [
    forecaster,
    given,
    { ...resolveOptions(forecaster.options, options), confidence, log: false },
  ];
  const alone = { ...history, regressors: [] };
  const attempts = function* (): Generator<Attempt> {
    if (!task.isUnsuited) yield [asked[0], history, { ...settings, log }];
    if (history.regressors.length > 0) yield simpler(FORECASTERS.ets, { period }, history);
    yield simpler(FORECASTERS.ets, { period }, alone);
    yield simpler(FORECASTERS.movingAverage, { window: 1 }, alone);
  };
  let { reason } = task;
  for (const attempt of attempts()) {
    try {
      const { description, ...result } = await backtest(...attempt, pace);
      const own = attempt[0] === asked[0] ? description : {};
      const warnings = own.warnings?.filter(({ code }) => code !== "method-skipped");
      const kept = { columns: own.columns, warnings, sections: own.sections?.filter(isKept) };
      return { result: { ...result, description: kept }, reason };
    } catch (error) {
      // A fault in the options is the same for every series.
      if (!(error instanceof Refusal) || ["option-needed", "bad-option"].includes(error.code)) throw error;
      reason ??= detailOf(error);
    }
  }
  return { reason };
}

export const fitEachSeries: Job<SeriesWork, SeriesOutcome> = {
  name: "fitEachSeries",
  start: (work) => (part, pace) => fitOne(work, work.tasks[part], () => pace(0)),
};
