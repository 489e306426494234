import { gather, indexesWhere } from "../base/arrays.ts";
import type { Warning } from "../base/problems.ts";
import { quoted } from "../base/words.ts";
import { numberErrors } from "../algorithms/accuracy.ts";
import type { Section } from "../report/report.ts";
import { columnsOf, tableSection } from "../report/sections.ts";
import { locateAll } from "../table/address.ts";
import type { SeriesSource, Periods } from "./observations.ts";

export type Errors = Record<"n" | "mse" | "rmse" | "mad" | "mape" | "meanError", number>;

export type PartitionErrors = Errors & { readonly partition: string };

/** Over the periods whose actual value is known. */
export function errorsOf(actual: Float64Array, predicted: Float64Array): Errors {
  const known = indexesWhere(actual.length, (at) => !Number.isNaN(actual[at]));
  const { n, sse, rmse, mae, mape, meanError } = numberErrors(gather(actual, known), gather(predicted, known));
  return { n, mse: sse / n, rmse, mad: mae, mape, meanError };
}

export function performanceSection(rows: readonly PartitionErrors[], how: string): Section {
  const fields = {
    partition: "Partition",
    n: ["Periods", "count"],
    mse: "MSE",
    rmse: "RMSE",
    mad: "MAD",
    mape: ["MAPE", "share"],
    meanError: "Mean error",
  } as const;
  const caption = `${how} An error is the actual value less the forecast, and MAD is its mean size.`;
  return tableSection({ id: "performance", title: "Performance", caption }, columnsOf(fields, rows));
}

/** Warns of zeros from period `first` on, where MAPE is undefined. */
export function zeroWarnings({ table, value }: SeriesSource, { values, rows }: Periods, first: number): Warning[] {
  const zeros = rows.filter((row, at) => at >= first && row >= 0 && values[at] === 0);
  if (zeros.length === 0) return [];
  const message = `MAPE divides by the actual value, so it is left empty where ${quoted(value.name)} is zero: ${locateAll(table, value, zeros)}. Go by MAD or RMSE.`;
  return [{ code: "mape-undefined", message }];
}
