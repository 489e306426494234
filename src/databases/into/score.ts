import type { Warning } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { quoted } from "../../base/words.ts";
import type { MatchRules } from "../../models/matching.ts";
import type { Model } from "../../models/model.ts";
import { columnsReadBy, matchModel } from "../../models/usage.ts";
import { matchingSection } from "../../pipeline/scoring/scorer.ts";
import { factsSection } from "../../report/sections.ts";
import { shownName } from "../choose.ts";
import type { Database } from "../connect.ts";
import type { DatabaseFindings } from "../pushdown/job.ts";
import { asRelation, type DescribedOrigin } from "../pushdown/relation.ts";
import { describeScores, scoringSql, treatmentWarnings } from "../pushdown/score.ts";
import { clearLeftovers, dropWorkTable } from "./leftovers.ts";
import { type IntoSettings, planWriting, type WritePlan } from "./plan.ts";
import { publish } from "./publish.ts";
import { writeRowByRow } from "./row-by-row.ts";
import { type Spooled, withSpooledScores } from "./spool.ts";
import { checkStorage, createStage, insertRows, isRenamed, scoringInsert, stageFor } from "./stage.ts";
import { withUndo } from "./undo.ts";

type ScoreIntoSettings = IntoSettings & MatchRules & { readonly model: Model };

function roundingWarnings({ connection }: DescribedOrigin, plan: WritePlan): Warning[] {
  const column = plan.into === "column" ? plan.existing : undefined;
  if (column?.field.kind !== "exact" || plan.outputs[0].type !== "number" || connection.engine === "sqlite") return [];
  const message = `${column.name} holds whole numbers or a fixed count of decimals, so the predictions were rounded to fit. A new column keeps every digit.`;
  return [{ code: "predictions-rounded", message }];
}

function withWriting(
  origin: DescribedOrigin,
  plan: WritePlan,
  { findings, read }: DatabaseFindings,
  scoredIn: string,
): DatabaseFindings {
  const [table, columns] = [shownName(plan.table), plan.outputs.map(({ name }) => name)];
  const place = plan.into === "column" ? `the column ${quoted(columns[0])} of` : "the new table";
  const written = factsSection(
    { id: "written", title: "Written to the database" },
    { table: "Table", columns: "Columns", rows: ["Rows", "count"], scoredIn: "Scored in" },
    { table, columns: columns.join(", "), rows: read.rowCount, scoredIn },
  );
  return {
    read,
    findings: {
      title: findings.title,
      summary: [...findings.summary, `The results are in ${place} ${quoted(table)}.`],
      warnings: [...findings.warnings, ...roundingWarnings(origin, plan)],
      sections: [written, ...findings.sections.filter(({ id }) => id === "matching")],
    },
  };
}

async function write(
  origin: DescribedOrigin,
  settings: ScoreIntoSettings,
  control: RunControl,
  undo: string[],
): Promise<DatabaseFindings> {
  const { model } = settings;
  const plan = await planWriting(origin, model, settings);
  const [inputs, matches] = [columnsReadBy(model), matchModel(model, origin.schema, settings)];
  const scoreHere = (store: (spooled: Spooled) => Promise<void>): Promise<DatabaseFindings> =>
    withSpooledScores(origin, plan, settings, control, async (spooled) => {
      await store(spooled);
      return withWriting(origin, plan, spooled, "Sheetminer");
    });
  const relation = asRelation(origin);
  if (!relation) return scoreHere((spooled) => writeRowByRow(origin, plan, spooled, control));

  await checkStorage(relation, plan);
  await clearLeftovers(relation, plan);
  const stage = stageFor(relation, plan);
  if (isRenamed(relation)) undo.push(dropWorkTable(relation, stage.table));
  await createStage(relation, plan, stage);
  const scoring = scoringSql(relation, model, matches, plan.carried, plan.outputs);
  if (!scoring)
    return scoreHere(async ({ batches, read }) => {
      startStep(control, "Writing the predictions");
      for await (const rows of batches) await insertRows(relation, plan, stage, rows);
      await publish(relation, plan, stage, read.rowCount, undo);
    });

  startStep(control, "Scoring in the database");
  await relation.connection.execute(scoringInsert(stage, scoring));
  const staged = { ...relation, from: stage.table };
  const { rowCount, ...described } = await describeScores(staged, model, plan.final, plan.outputs[0], stage.outputs[0]);
  const warnings = [...described.warnings, ...(await treatmentWarnings(relation, model, matches))];
  const findings = { ...described, warnings, sections: [matchingSection(inputs, origin.schema, matches)] };
  startStep(control, "Writing the predictions");
  await publish(relation, plan, stage, rowCount, undo);
  return withWriting(origin, plan, { findings, read: { ...origin.schema, rowCount } }, origin.source.format);
}

/** Scores a table or a query, and writes the results to the same database: all of them, or none. */
export function scoreIntoDatabase(
  database: Database,
  origin: DescribedOrigin,
  settings: ScoreIntoSettings,
  control: RunControl,
): Promise<DatabaseFindings> {
  return withUndo(database, origin, "No prediction was written.", (undo) => write(origin, settings, control, undo));
}
