import type { Section } from "../report/report.ts";
import { factsSection } from "../report/sections.ts";
import { cellAt } from "../table/column.ts";
import { stepInWords, usualSeason } from "../table/steps.ts";
import { type History, timeColumn } from "./history.ts";

export function seriesSection(series: History): Section {
  const { name, timeName, times, step } = series;
  const column = timeColumn(series, times);
  return factsSection(
    { id: "series", title: "Series" },
    {
      value: "Value",
      time: "Time",
      step: "Step",
      from: ["From", "given"],
      to: ["To", "given"],
      periods: ["Periods", "count"],
      suggestedPeriod: ["Usual season length", "count"],
    },
    {
      value: name,
      time: timeName ?? "row order",
      step: timeName !== undefined ? stepInWords(step) : null,
      from: cellAt(column, 0),
      to: cellAt(column, times.length - 1),
      periods: times.length,
      suggestedPeriod: usualSeason(step) ?? null,
    },
  );
}
