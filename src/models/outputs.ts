import type { Forecasts } from "../algorithms/series/state.ts";
import { percentage } from "../base/words.ts";
import type { ReportColumn } from "../report/report.ts";
import { sharedColumn } from "../report/sections.ts";
import { levelColumn, levelLabel } from "../table/categories.ts";
import { type Column, numberColumn, type ValueColumn } from "../table/column.ts";

import type { Predictions } from "./parts.ts";
import type { PredictiveModel } from "./predictive.ts";

/** The predictions as columns: `predicted` first, then the probabilities, then the model's extras. */
export function predictionColumns({ target }: PredictiveModel, predictions: Predictions): ReportColumn[] {
  const { predicted, probabilities, extras } = predictions;
  const name = `Predicted ${target.name}`;
  if (!("classes" in target)) return [sharedColumn("predicted", numberColumn(name, predicted)), ...extras];

  const byClass = probabilities.map((values, index) => {
    const label = levelLabel(target.classes, index);
    const column = numberColumn(`Probability of ${label}`, values);
    return sharedColumn(`probability:${String(target.classes.levels[index])}`, column, "probability");
  });
  return [
    sharedColumn("predicted", levelColumn(name, target.classes, predicted), "given"),
    { ...byClass[target.success], key: "probability" },
    ...byClass.map((column, index) => ({ ...column, repeats: index === target.success })),
    ...extras,
  ];
}

/** The same columns, for a table. */
export function tableColumns(columns: readonly ReportColumn[]): Column[] {
  return columns.flatMap(({ cells, repeats }) => ("type" in cells && !repeats ? [cells] : []));
}

export function boundColumns({ lower, upper }: Forecasts, confidence: number): [ValueColumn, ValueColumn] {
  const level = percentage(confidence);
  return [numberColumn(`Lower ${level}`, lower), numberColumn(`Upper ${level}`, upper)];
}
