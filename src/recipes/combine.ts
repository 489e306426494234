import { joined, msg } from "../base/message.ts";
import { detailOf, warning } from "../base/problems.ts";
import { counted, shortened } from "../base/words.ts";
import type { Model } from "../models/model.ts";
import type { Report, Section } from "../report/report.ts";
import { noteSection, summaryOf, summarySection, withHeadline } from "../report/sections.ts";
import { optionsSection } from "../writers/shown.ts";
import { type Recipe, type Step, stepName } from "./recipe.ts";

/** "Step 3 (predict linear)". */
export function stepLabel({ steps }: Recipe, step: Step): string {
  return `Step ${steps.indexOf(step) + 1} (${shortened(stepName(step), 60)})`;
}

function sectionsOf({ steps }: Recipe, step: Step, report: Report): Section[] {
  const [summary, ...others] = report.sections;
  const isRead = !("method" in step);
  // Leave out repeats: the read step shows the source, and a table passed to later steps would appear many times.
  const isPassedOn =
    report.options.detail !== true && steps.some((consumer) => "method" in consumer && consumer.from === step.id);
  const repeats = isRead ? [] : ["source", "scoredSource", "withSource", ...(isPassedOn ? ["data"] : [])];
  const own: Section[] = [
    { ...summary, title: step.name?.trim() || report.title },
    ...others.filter(({ id }) => !repeats.includes(id)),
    ...(isRead ? [] : [optionsSection(report)]),
  ];
  const number = steps.indexOf(step) + 1;
  return own.map((section) => ({ ...section, id: `${step.id}/${section.id}`, title: `${number}. ${section.title}` }));
}

/** The last model. A formula, a rename or a lookup counts only where there is no other: it may just tidy the results. */
export function mainModel(
  { steps }: Recipe,
  results: ReadonlyMap<string, { readonly model?: Model }>,
): Model | undefined {
  const models = steps.flatMap(({ id }) => results.get(id)?.model ?? []);
  return models.findLast(({ method }) => !method.startsWith("shape ")) ?? models.at(-1);
}

/** Combines the reports of the steps that have results. Section ids become "STEP/SECTION". */
export function combinedReport(
  recipe: Recipe,
  results: ReadonlyMap<string, { readonly report?: Report; readonly model?: Model }>,
): Report {
  const done = recipe.steps.flatMap((step) => {
    const report = results.get(step.id)?.report;
    return report ? [{ step, report, label: stepLabel(recipe, step) }] : [];
  });
  // Every report on a table repeats the warnings from reading it. Keep only the read step's.
  // A join or an append puts its table's name before them.
  const ofReading: string[] = [];
  const warnings = done.flatMap(({ step, report, label }) => {
    const fresh = report.warnings.filter(
      ({ message }) => "input" in step || !ofReading.some((read) => message.endsWith(read)),
    );
    if ("input" in step) ofReading.push(...fresh.map(({ message }) => message));
    return fresh.map((one) => withHeadline(warning(one.code, msg`${label}: ${detailOf(one)}`)));
  });
  const model = mainModel(recipe, results);
  // The summary comes from the last step that does more than read, prepare, explore or score.
  const last =
    done.findLast(({ report }) => !/^(inspect|shape|sample|partition|transform|explore|score)\b/.test(report.method)) ??
    done.at(-1);
  const outline = done.map(({ report, label }) => joined([`${label}:`, ...summaryOf(report).slice(0, 1)], " "));
  return {
    method: "run",
    title: `${last?.report.title ?? "Recipe"}${done.length > 1 ? `, in ${counted(recipe.steps.length, "step")}` : ""}`,
    options: {},
    warnings,
    sections: [
      summarySection(last ? summaryOf(last.report) : []),
      noteSection({ id: "steps", title: "Steps" }, outline),
      ...done.flatMap(({ step, report }) => sectionsOf(recipe, step, report)),
    ],
    ...(model && { model }),
  };
}
