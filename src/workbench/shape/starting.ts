import { nameGiver } from "../../base/names.ts";
import { columnReference } from "../../expression/formula/tokens.ts";
import { readPair } from "../../models/matching.ts";
import type { Unchecked } from "../../options/resolve.ts";
import type { MethodStep } from "../../recipes/recipe.ts";
import { Store, useStore } from "../browser/store.ts";
import { attempt } from "../browser/tasks.ts";
import { ask } from "../engine/client.ts";
import { textsOf, useScope } from "../form/scope.ts";
import { change, current } from "../project/current.ts";
import { draftDependents, findStep, freeStepId, type Project, withDraft, withStep } from "../project/project.ts";

/** The column whose header opened a form, for that form to start with. */
const openedOn = new Store<{ readonly step: MethodStep; readonly column: string } | undefined>(undefined);

/** Undefined once the form has been changed. */
export function useOpeningColumn(): string | undefined {
  const [opened, { step }] = [useStore(openedOn), useScope()];
  return opened?.step === step ? opened.column : undefined;
}

export function newColumnNamer(taken: readonly string[]): (wanted?: string) => string {
  const freeName = nameGiver(taken, (stem, copy) => `${stem} ${copy}`);
  return (wanted = "New column") => freeName(wanted);
}

const newStep = (verb: string, from: string, options: Unchecked): MethodStep => ({
  id: freeStepId(current.get(), verb),
  method: `shape ${verb}`,
  from,
  options,
});

/** The open form goes, if it is new and nothing has been filled in. */
function withoutBlankForm(project: Project): Project {
  const drafts = project.drafts.filter(
    (draft) =>
      draft.id !== project.selected ||
      findStep(project, draft.id) ||
      !("method" in draft) ||
      Object.keys(draft.options).length > 0,
  );
  return { ...project, drafts };
}

function openForm(step: MethodStep, column: string): void {
  openedOn.set({ step, column });
  change((project) => ({ ...withDraft(withoutBlankForm(project), step), selected: step.id }));
}

/** The step joins the recipe only if it runs. One Undo takes it back. */
function apply(step: MethodStep): void {
  const before = current.get();
  attempt("Running", async (control) => {
    await ask("view", { work: withStep(before, step), stepId: step.id }, control);
    if (current.get().id === before.id && findStep(current.get(), step.from))
      change((project) => ({ ...withStep(withoutBlankForm(project), step), selected: step.id }));
  });
}

/** The step, if it does just this one thing, and changing it can surprise no other step or form. */
function amendable(id: string, method: string, keys: readonly string[]): MethodStep | undefined {
  const project = current.get();
  const step = findStep(project, id);
  const isFree = draftDependents(project, id).size === 1 && !project.drafts.some((draft) => draft.id === id);
  const isSame = step && "method" in step && step.method === method;
  return isFree && isSame && Object.keys(step.options).every((key) => keys.includes(key)) ? step : undefined;
}

export const filterBy = (from: string, column: string): void => openForm(newStep("filter", from, {}), column);

export function computeFrom(from: string, column: string, taken: readonly string[]): void {
  const name = newColumnNamer(taken)();
  openForm(newStep("compute", from, { column: [`${name}=${columnReference(column)}`] }), column);
}

export const groupBy = (from: string, column: string, isDate: boolean): void =>
  openForm(newStep("group", from, isDate ? { time: column, every: "month" } : { by: [column] }), column);

export function sortBy(from: string, column: string, isDescending: boolean): void {
  const options = { by: [column], ...(isDescending && { descending: true }) };
  const last = amendable(from, "shape sort", ["by", "descending"]);
  apply(last && String(last.options.by) === column ? { ...last, options } : newStep("sort", from, options));
}

/** Columns that are dropped one after another make one step. */
export function drop(from: string, column: string): void {
  const last = amendable(from, "shape columns", ["drop"]);
  const options = { drop: [...textsOf(last?.options.drop), column] };
  apply(last ? { ...last, options } : newStep("columns", from, options));
}

/** So do renames, unless one builds on another. */
export function rename(from: string, column: string, name: string): void {
  const [last, pair] = [amendable(from, "shape columns", ["rename"]), `${column}=${name}`];
  const earlier = textsOf(last?.options.rename);
  const isApart = earlier.every((one) => !one.endsWith(`=${column}`) && !readPair(one, [name]));
  apply(
    last && isApart
      ? { ...last, options: { rename: [...earlier, pair] } }
      : newStep("columns", from, { rename: [pair] }),
  );
}
