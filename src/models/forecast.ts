import * as z from "zod";
import {
  type Ahead,
  type Filter,
  forecastAhead,
  type Forecasts,
  type SeriesState,
} from "../algorithms/series/state.ts";
import { namesOf } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import { counted, quoted } from "../base/words.ts";
import { formatDate, parseIsoDate } from "../table/dates.ts";
import { CALENDAR_PERIODS, type CalendarPeriod } from "../table/periods.ts";
import { FIXED_UNITS, type TimeStep } from "../table/steps.ts";
import {
  arimaShape,
  movingAverageShape,
  once,
  regressorsReadBy,
  smoothingShape,
  STATE_FITS_ORDERS,
  stateSchema,
} from "./forecast-states.ts";
import type { Input } from "./inputs.ts";
import { type ModelBase, modelBaseShape, type NumberTarget, numberTargetSchema } from "./parts.ts";

/** The last observation seen. A date is stored as ISO text. */
interface Latest {
  readonly time: number | string;
  readonly value: number;
}

interface ForecastBase extends ModelBase {
  readonly target: NumberTarget;
  readonly step: TimeStep;
  readonly confidence: number;
}

/** One series and one method, in the form of version 1. Its input is the time column, unless the rows were taken in order. */
type PlainForecast = ForecastBase & { readonly latest: Latest } & Extract<
    Filter,
    { kind: "arima" | "smoothing" | "moving-average" }
  >;

/** A cell's text for each column that tells the series apart. */
export type SeriesKey = readonly (string | null)[];

export interface StoredSeries {
  readonly key: SeriesKey;
  /** In words: "ETS(M,A,M)". */
  readonly method: string;
  readonly latest: Latest;
  /** Some values before the latest, for charts. */
  readonly earlier: readonly number[];
  readonly state: SeriesState;
  /** For each regressor, its known values in the periods after the latest. */
  readonly planned: readonly (readonly number[])[];
  /** The total so far of the period after the latest. */
  readonly unfinished?: number;
}

/** A column of numbers, or the dummy for one of a column's categories. */
export interface RegressorTerm {
  readonly name: string;
  readonly level?: string;
  /** A period in which it has no value is one where it is 0, as for a promotion, rather than as it was, as for a price. */
  readonly restsAtZero: boolean;
}

/** How a log is totalled. */
export interface Totalling {
  readonly every: CalendarPeriod;
  /** How many days may pass from one row to the next. A period that ends within that of the last row is finished. */
  readonly pause: number;
  readonly unfinished: "drop" | "keep";
  /** The last date in the series' unfinished totals. */
  readonly through?: string;
}

/** Any number of series. Its inputs are the time column if there is one, those of `by`, and those of the regressors. */
export interface SeriesSet extends ForecastBase {
  readonly kind: "forecast";
  readonly by: readonly string[];
  readonly regressors: readonly RegressorTerm[];
  readonly totalling?: Totalling;
  readonly gaps?: "zero";
  readonly series: readonly StoredSeries[];
}

export type ForecastModel = PlainForecast | SeriesSet;

export function asSet(model: ForecastModel): SeriesSet {
  if (model.kind === "forecast") return model;
  const {
    sheetminer,
    format,
    method,
    inputs,
    spellings,
    reshapedBy: _unused,
    target,
    step,
    confidence,
    latest,
    ...state
  } = model;
  const series = [{ key: [], method, latest, earlier: [], state, planned: [] }];
  const base = { sheetminer, format, method, inputs, ...(spellings && { spellings }), target, step, confidence };
  return { ...base, kind: "forecast", by: [], regressors: [], series };
}

/** In the form of version 1, if that can hold it. */
export function plainestForm(set: SeriesSet): ForecastModel {
  const { by, regressors, totalling, gaps, series, ...base } = set;
  const [{ latest, state }] = series;
  if (by.length + regressors.length > 0 || totalling || gaps) return set;
  const isPlain = state.kind === "arima" || state.kind === "smoothing" || state.kind === "moving-average";
  return isPlain ? { ...base, latest, ...state } : set;
}

export function timeInputOf({ inputs, by, regressors }: SeriesSet): Input | undefined {
  return inputs.find(({ name }) => !by.includes(name) && !namesOf(regressors).includes(name));
}

export function latestOf(step: TimeStep, time: number, value: number): Latest {
  return { time: step.unit === "number" ? time : formatDate(time), value };
}

export function latestTime({ latest: { time } }: Pick<StoredSeries, "latest">): number {
  return typeof time === "string" ? parseIsoDate(time) : time;
}

const stepSchema: z.ZodType<TimeStep> = z.discriminatedUnion("unit", [
  z.strictObject({ unit: z.enum(["number", ...FIXED_UNITS]), size: z.number().gt(0) }),
  z.strictObject({
    unit: z.literal("working-day"),
    weekdays: z
      .array(z.int().min(1).max(7))
      .min(1)
      .refine((days) => days.every((day, at) => at === 0 || day > days[at - 1]), "they do not rise"),
  }),
  z.strictObject({
    unit: z.literal("month"),
    size: z.int().min(1),
    day: z.int().min(1).max(31),
    weekend: z.enum(["friday", "monday"]).optional(),
  }),
]);

const baseShape = {
  ...modelBaseShape,
  target: numberTargetSchema,
  step: stepSchema,
  confidence: z.number().gt(0).lt(1),
};

const latest = z.strictObject({ time: z.union([z.number(), z.string()]), value: z.number() });

function timesAgree(model: ForecastModel): boolean {
  const set = asSet(model);
  const { step, totalling, series } = set;
  const [time, type] = [timeInputOf(set), step.unit === "number" ? "number" : "date"];
  const isTime = (one: StoredSeries): boolean =>
    (typeof one.latest.time === "string") === (type === "date") && Number.isFinite(latestTime(one));
  const fitsInput = time ? time.type === type : step.unit === "number" && step.size === 1;
  return fitsInput && series.every(isTime) && (!totalling || type === "date");
}

function columnsAgree(model: ForecastModel): boolean {
  const set = asSet(model);
  const { inputs, by, regressors, series } = set;
  const time = timeInputOf(set);
  const names = [...(time ? [time.name] : []), ...by, ...new Set(namesOf(regressors))];
  const fits = ({ key, state, planned }: StoredSeries): boolean =>
    key.length === by.length &&
    regressorsReadBy(state) <= regressors.length &&
    planned.length === regressors.length &&
    planned.every(({ length }) => length === planned[0].length);
  const areDistinct = new Set(series.map(({ key }) => JSON.stringify(key))).size === series.length;
  return JSON.stringify(names) === JSON.stringify(namesOf(inputs)) && areDistinct && series.every(fits);
}

const checked = (schema: z.ZodType<ForecastModel>): z.ZodType<ForecastModel> =>
  schema
    .refine(timesAgree, once("its time column, step and latest time do not agree"))
    .refine(columnsAgree, once("its inputs and its series do not agree"));

const setSchema = z.strictObject({
  ...baseShape,
  kind: z.literal("forecast"),
  by: z.array(z.string()),
  regressors: z.array(z.strictObject({ name: z.string(), level: z.string().optional(), restsAtZero: z.boolean() })),
  totalling: z
    .strictObject({
      every: z.enum(CALENDAR_PERIODS),
      pause: z.number().min(1),
      unfinished: z.enum(["drop", "keep"]),
      through: z.string().optional(),
    })
    .optional(),
  gaps: z.literal("zero").optional(),
  series: z
    .array(
      z.strictObject({
        key: z.array(z.string().nullable()),
        method: z.string(),
        latest,
        earlier: z.array(z.number()),
        state: stateSchema,
        planned: z.array(z.array(z.number())),
        unfinished: z.number().optional(),
      }),
    )
    .min(1),
});

export const FORECAST_SCHEMAS: Readonly<Record<ForecastModel["kind"], z.ZodType<ForecastModel>>> = {
  arima: checked(z.strictObject({ ...baseShape, latest, ...arimaShape }).refine(...STATE_FITS_ORDERS)),
  smoothing: checked(z.strictObject({ ...baseShape, latest, ...smoothingShape })),
  "moving-average": checked(z.strictObject({ ...baseShape, latest, ...movingAverageShape })),
  forecast: checked(setSchema),
};

/** `name` is the value's, for the refusal. */
export function forecastsOf(state: SeriesState, ahead: Ahead, name: string): Forecasts {
  const forecasts = forecastAhead(state, ahead);
  const lost = forecasts.upper.findIndex((bound, at) => !Number.isFinite(bound - forecasts.lower[at]));
  if (lost < 0) return forecasts;
  const message = `The model of ${quoted(name)} is unstable: ${counted(lost + 1, "period")} ahead, its forecast is beyond all bounds. Fit a simpler model, or one with smaller smoothing constants.`;
  throw new Refusal("unstable-model", message);
}

export const LONGEST_HORIZON = 100_000;

/** How many values a stored series keeps for charts. */
export const MOST_EARLIER = 36;

export const isForecast = (model: { readonly kind: string }): model is ForecastModel =>
  Object.hasOwn(FORECAST_SCHEMAS, model.kind);
