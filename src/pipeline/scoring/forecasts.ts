import { eachOfForecasts, type Forecasts } from "../../algorithms/series/state.ts";
import { numbersFrom } from "../../base/arrays.ts";
import { commandName, msg } from "../../base/message.ts";
import type { Warning } from "../../base/problems.ts";
import { counted, listed, roughly } from "../../base/words.ts";
import { keyText, readInputs } from "../../models/forecast-columns.ts";
import { regressorsReadBy } from "../../models/forecast-states.ts";
import { modelTimeColumn, timeInWords, timesFor } from "../../models/forecast-times.ts";
import {
  asSet,
  type ForecastModel,
  forecastsOf,
  latestTime,
  LONGEST_HORIZON,
  type SeriesSet,
  type StoredSeries,
  timeInputOf,
} from "../../models/forecast.ts";
import { matchColumns, type MatchRules } from "../../models/matching.ts";
import { boundColumns, tableColumns } from "../../models/outputs.ts";
import { risingOrder } from "../../numeric/order.ts";
import type { Section, TableSection } from "../../report/report.ts";
import { inputColumns, recordsSection, sharedColumn } from "../../report/sections.ts";
import { locate, MOST_PLACES } from "../../table/address.ts";
import { type Column, numberColumn, textColumn } from "../../table/column.ts";
import { startOfPeriod } from "../../table/periods.ts";
import { periodsBetween, stepInWords } from "../../table/steps.ts";
import { addColumns, rowIdColumn, type Table } from "../../table/table.ts";
import type { BatchRun, Findings } from "../findings.ts";
import { firstBatchSection, matchingSection } from "./scorer.ts";

/** Gives each row the forecast for its series and time. Where the model has no time column, the rows are the next periods. */
export class ForecastScorer implements BatchRun {
  private readonly model: SeriesSet;
  private readonly rules: MatchRules;
  private readonly latest: string;
  /** By key: the series, how many rows it has had, and its forecasts so far. */
  private readonly series: Map<string, { stored: StoredSeries; last: number; rows: number; forecasts?: Forecasts }>;
  private rowCount = 0;
  /** For each note, the number of rows that have it and the first few locations. */
  private readonly unscored = new Map<string, { count: number; places: string[] }>();
  private first?: { table: Table; matching: Section[]; records: TableSection };

  constructor(model: ForecastModel, rules: MatchRules) {
    this.model = asSet(model);
    this.rules = rules;
    this.series = new Map(
      this.model.series.map((stored) => [keyText(stored.key), { stored, last: latestTime(stored), rows: 0 }]),
    );
    this.latest = this.inWords([...this.series.values()].reduce((most, { last }) => Math.max(most, last), -Infinity));
  }

  private inWords(time: number): string {
    return timeInWords(modelTimeColumn(this.model, Float64Array.of(time)), 0);
  }

  private noteOn(time: number, last: number, ahead: number): string | null {
    if (ahead >= 1 && ahead <= LONGEST_HORIZON) return null;
    const { step } = this.model;
    if (Number.isNaN(time)) return `the time is missing, or is not a ${step.unit === "number" ? "number" : "date"}`;
    if (ahead < 1 || time < last) return `the time is not after ${this.inWords(last)}, where the model ends`;
    if (Number.isNaN(ahead)) return `the time is off the model's step of ${stepInWords(step)}`;
    return `the time is more than ${counted(LONGEST_HORIZON, "period")} ahead`;
  }

  private countUnscored(batch: Table, column: Column | undefined, notes: readonly (string | null)[]): void {
    notes.forEach((note, row) => {
      if (note === null) return;
      const rows = this.unscored.get(note) ?? { count: 0, places: [] };
      if (rows.count++ < MOST_PLACES) rows.places.push(locate(batch, column ?? {}, row));
      this.unscored.set(note, rows);
    });
    this.rowCount += batch.rowCount;
  }

  /** The forecasts up to `ahead` at least. One depends on the regressors of its own period only. */
  private forecastsTo(
    series: { stored: StoredSeries; forecasts?: Forecasts },
    ahead: number,
    drivers: readonly number[],
  ): Forecasts {
    const { confidence, target } = this.model;
    const known = series.forecasts?.forecast.length ?? 0;
    if (series.forecasts && known >= ahead && drivers.length === 0) return series.forecasts;
    const regressors = drivers.map((value) => new Float64Array(ahead).fill(value));
    return (series.forecasts = forecastsOf(series.stored.state, { count: ahead, confidence, regressors }, target.name));
  }

  async add(batch: Table): Promise<Table> {
    const { model } = this;
    const matches = matchColumns(model.inputs, batch, this.rules);
    const { time, keyAt, drivers } = readInputs(
      model,
      matches.map(({ column }) => batch.columns[column]),
    );
    const column = time?.column;
    const owners = Array.from(batch.rowIds, (_, row) => this.series.get(keyText(keyAt(row))));
    const times = time
      ? timesFor(time.input, model.step, time.column)
      : Float64Array.from(owners, (owner) => (owner ? owner.last + ++owner.rows : NaN));
    const every = model.totalling?.every;
    const ahead = numbersFrom(batch.rowCount, (row) =>
      periodsBetween(model.step, owners[row]?.last ?? NaN, every ? startOfPeriod(every, times[row]) : times[row]),
    );
    const notes = owners.map((owner, row) => {
      if (!owner) return "the model has no such series";
      const lacking = drivers
        .slice(0, regressorsReadBy(owner.stored.state))
        .find(({ values }) => Number.isNaN(values[row]));
      return (
        this.noteOn(times[row], owner.last, ahead[row]) ??
        (lacking ? `${lacking.column.name} is missing or unknown` : null)
      );
    });
    this.countUnscored(batch, column, notes);

    const forecasts = eachOfForecasts(() => new Float64Array(batch.rowCount).fill(NaN));
    // The furthest first, so that each series is forecast once.
    for (const row of risingOrder(ahead.map((periods, at) => (notes[at] === null ? -periods : 0)))) {
      const owner = owners[row];
      if (!owner || notes[row] !== null) continue;
      const path = this.forecastsTo(
        owner,
        ahead[row],
        drivers.map(({ values }) => values[row]),
      );
      for (const key of ["forecast", "lower", "upper"] as const) forecasts[key][row] = path[key][ahead[row] - 1];
    }
    const [lower, upper] = boundColumns(forecasts, model.confidence);
    const results = [
      ...(column ? [] : [sharedColumn("time", modelTimeColumn(model, times), "given")]),
      sharedColumn("predicted", numberColumn(`Forecast of ${model.target.name}`, forecasts.forecast)),
      sharedColumn("lower", lower),
      sharedColumn("upper", upper),
      sharedColumn(
        "note",
        textColumn("Note", batch.rowCount, (row) => notes[row]),
      ),
    ];
    const table = addColumns(batch, tableColumns(results));
    const columns = [sharedColumn("rowId", rowIdColumn(batch), "given"), ...results, ...inputColumns(batch.columns)];
    const records = recordsSection({ id: "records", title: "Scored records" }, columns);
    this.first ??= {
      table,
      records,
      matching: matches.length > 0 ? [matchingSection(model.inputs, batch, matches)] : [],
    };
    return table;
  }

  finish(): Findings {
    if (!this.first) throw new Error("Scoring finished before its first batch.");
    const { model, rowCount, latest } = this;
    const { table, matching, records } = this.first;
    const warnings = Array.from(this.unscored, ([note, { count, places }]): Warning => {
      const message = `No forecast for ${counted(count, "row")}: ${note} (${listed(places, { total: count })}).`;
      return { code: "rows-not-scored", message };
    });
    const scored = [...this.unscored.values()].reduce((left, { count }) => left - count, rowCount);
    const count = `${scored === rowCount ? "" : `${roughly(scored)} of `}${counted(rowCount, "row")}`;
    return {
      title: `Forecasts of ${model.target.name}`,
      summary: [
        msg`The "${commandName(model.method)}" model of ${model.target.name} forecast ${count}, from what it knew at ${latest}.`,
        ...(timeInputOf(model) ? [] : ["It has no time column, so the rows were taken as the next periods, in order."]),
        msg`To bring it up to date with newer observations, use ${commandName("forecast next")}.`,
      ],
      warnings,
      sections: [...matching, firstBatchSection(records, rowCount)],
      table,
    };
  }
}
