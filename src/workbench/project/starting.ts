import { groupOf } from "../../methods/catalogue.ts";
import type { Method } from "../../pipeline/method.ts";
import { timeOption } from "../../learning/in-order.ts";
import type { Unchecked } from "../../options/resolve.ts";
import type { MethodStep, Step } from "../../recipes/recipe.ts";
import { leadingTo, linksOf } from "../../recipes/steps.ts";
import { ROW_ID } from "../../table/table.ts";
import { ask } from "../engine/client.ts";
import { track } from "../browser/tasks.ts";
import { withSharedFilter } from "./charts.ts";
import { change, current } from "./current.ts";
import { editDraft, isRunning, runs } from "./editing.ts";
import { feedsNext, findMethod, formOf, isChartStep, isShapeStep, makesModel, withValues } from "./methods.ts";
import { draftOrStep, findStep, freeStepId, type Project, rootOf, withDraft } from "./project.ts";
import { proposedValues } from "./proposals.ts";

const PROPOSED_SPLIT = [60, 40];

/** The step whose table a new one starts with. */
function nextSource(project: Project, id: string | undefined, method: Method): string | undefined {
  const step = draftOrStep(project, id);
  if (!step || !("method" in step || feedsNext(step))) return project.recipe.steps.findLast(feedsNext)?.id;
  const hasRun = findStep(project, id) !== undefined;
  if (!("method" in step) || (hasRun && feedsNext(step))) return id;
  // After scoring, another model wants the data that the first was fitted to, and anything else the scores.
  const model = linksOf(step).find(({ kind }) => kind === "model");
  if (model && hasRun) return method.makesModel ? nextSource(project, model.id, method) : id;
  return nextSource(project, step.from, method);
}

export function sharedValues(values: Unchecked, { options }: Method, keeps: (key: string) => boolean): Unchecked {
  return Object.fromEntries(Object.entries(values).filter(([key]) => Object.hasOwn(options, key) && keeps(key)));
}

/** A comparison cross-validates, so it needs no split, and its winner can learn from every row. */
const isComparison = ({ options }: Method): boolean => "effort" in options;

/** From one method to the next of its group, the columns and the partition stay. */
function carriedValues(earlier: Step | undefined, method: Method): Unchecked {
  const from = findMethod(earlier);
  if (!earlier || !from || groupOf(from) !== groupOf(method) || feedsNext(earlier) || isChartStep(earlier)) return {};
  const { values } = formOf(earlier);
  const dropsSplit = isComparison(method) && String(values.split) === String(PROPOSED_SPLIT);
  const isCarried = (key: string): boolean => ["Columns", "Classes", "Partition"].includes(method.options[key].group);
  return sharedValues(values, method, (key) => isCarried(key) && !(dropsSplit && ["split", "stratify"].includes(key)));
}

function isPartitioned({ recipe }: Project, id: string | undefined): boolean {
  const partitions = (step: Step): boolean =>
    "method" in step && (step.method.startsWith("partition ") || (feedsNext(step) && "split" in step.options));
  return recipe.steps.some((step) => step.id === id) && leadingTo(recipe, id ?? "").steps.some(partitions);
}

/** A learner starts with a holdout split, unless an earlier step has partitioned the data. */
function firstValues(project: Project, method: Method, from: string | undefined): Unchecked {
  const isLearner = method.makesModel && "target" in method.options && "split" in method.options;
  return isLearner && !isComparison(method) && !isPartitioned(project, from) ? { split: PROPOSED_SPLIT } : {};
}

/** Changes a step's input, and drops the proposed split if the new data is already partitioned. */
export function withSource(project: Project, step: MethodStep, from: string | undefined): Step {
  const givesWay = String(step.options.split) === String(PROPOSED_SPLIT) && isPartitioned(project, from);
  return withSharedFilter(project, withValues({ ...step, from }, givesWay ? { split: undefined } : {}), step.from);
}

/** A method that applies a model starts with the nearest one, and with other data than it was fitted to. */
function modelLinks(project: Project, method: Method): Pick<MethodStep, "from" | "options"> | undefined {
  const key = Object.keys(method.options).find((name) => method.options[name].value.kind === "model");
  if (key === undefined) return undefined;
  const models = [...project.recipe.steps, findStep(project, project.selected)].filter(
    (step) => step && makesModel(step),
  );
  // A formula or a lookup is stored as a model too, but is seldom the one to apply.
  const model = models.findLast((step) => step && !isShapeStep(step)) ?? models.at(-1);
  const used = new Set(model ? leadingTo(project.recipe, model.id).steps : []);
  const others = project.recipe.steps.filter((step) => "input" in step && !used.has(step));
  return { from: method.mayLackInput ? undefined : others.at(-1)?.id, options: model ? { [key]: model.id } : {} };
}

/** A join or an append starts with the latest table that comes from other data than its own. */
function secondTable(project: Project, { options }: Method, from: string | undefined): Unchecked {
  if (options.with?.value.kind !== "table" || !findStep(project, from)) return {};
  const used = new Set(leadingTo(project.recipe, from ?? "").steps.map(({ id }) => id));
  const other = project.recipe.steps.findLast(
    (step) => feedsNext(step) && !used.has(rootOf(project, step.id)?.id ?? ""),
  );
  return other ? { with: options.with.value.isRepeated ? [other.id] : other.id } : {};
}

/** Once the table has loaded, proposes its only date column as the time, and its only numbers as a forecast's value. */
async function proposeSeries(work: Project, step: MethodStep): Promise<void> {
  const { id, method, from } = step;
  if (from === undefined) return;
  // The form itself reports data that cannot be read.
  const view = await track("Working", (control) => ask("view", { work, stepId: from }, control)).catch(() => undefined);
  const only = (wanted: string): string | undefined => {
    const columns = view?.columns.filter(({ name, type }) => type === wanted && name !== ROW_ID) ?? [];
    return columns.length === 1 ? columns[0].name : undefined;
  };
  const [time, value] = [only("date"), "value" in formOf(step).options ? only("number") : undefined];
  const project = current.get();
  const draft = draftOrStep(project, id);
  const isUnrun = project.id === work.id && !findStep(project, id) && !isRunning(runs.get(), id);
  if (time !== undefined && isUnrun && draft && "method" in draft && draft.method === method && draft.from === from)
    editDraft(withValues(draft, { time: draft.options.time ?? time, value: draft.options.value ?? value }));
}

/** Opens the form of a new step. It takes the place of one that was never run. */
export function startStep(method: Method): void {
  const before = current.get();
  const earlier = draftOrStep(before, before.selected);
  const from = nextSource(before, before.selected, method);
  const project = {
    ...before,
    drafts: before.drafts.filter(
      (draft) => draft !== earlier || findStep(before, draft.id) || isRunning(runs.get(), draft.id),
    ),
  };
  const id = freeStepId(project, method.command.split(" ").at(-1) ?? "");
  const carried = carriedValues(earlier, method);
  const isFresh = Object.keys(carried).length === 0;
  const first = { ...firstValues(project, method, from), ...secondTable(project, method, from) };
  const earlierMethod = findMethod(earlier);
  const needsFirst = isFresh || (earlierMethod && isComparison(earlierMethod) && !carried.partitionColumn);
  const options = { ...proposedValues(method.options), ...(needsFirst && first), ...carried };
  const step = { id, method: method.command, from, options, ...modelLinks(project, method) };
  change(() => ({ ...withDraft(project, withSharedFilter(project, step)), selected: id }));
  if (isFresh && method.options.time === timeOption) void proposeSeries(project, step);
}
