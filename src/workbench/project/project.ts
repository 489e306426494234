import { nameGiver } from "../../base/names.ts";
import { fileOf, RECIPE_STAMP, type Step } from "../../recipes/recipe.ts";
import { linksOf, dependenciesOf } from "../../recipes/steps.ts";
import type { StoredFile, Work } from "../engine/work.ts";

/** Everything that the user has made. It never changes: each edit gives a new one. */
export interface Project extends Work {
  readonly id: string;
  readonly name: string;
  /** Forms that have not been run: edits of steps, and new steps. */
  readonly drafts: readonly Step[];
  readonly selected?: string;
}

/** `crypto.randomUUID` is missing on a host without HTTPS. */
export const newId = (): string =>
  crypto.getRandomValues(new Uint32Array(4)).reduce((id, word) => id + word.toString(36), "");

export function emptyProject(name = ""): Project {
  return { id: newId(), name, recipe: { ...RECIPE_STAMP, steps: [] }, files: new Map(), drafts: [] };
}

export const findStep = ({ recipe }: Work, id: string | undefined): Step | undefined =>
  recipe.steps.find((step) => step.id === id);

export const isSameStep = (a: Step | undefined, b: Step | undefined): boolean =>
  JSON.stringify(a) === JSON.stringify(b);

/** The step as its form shows it. */
export function draftOrStep(project: Project, id: string | undefined): Step | undefined {
  return project.drafts.find((step) => step.id === id) ?? findStep(project, id);
}

/** The recipe's steps, then the new ones that have not been run. */
export function listedSteps(project: Project): Step[] {
  return [...project.recipe.steps, ...project.drafts.filter(({ id }) => !findStep(project, id))];
}

/** A readable id, since people edit recipes by hand too. */
export function freeStepId(project: Project, stem: string): string {
  return nameGiver(
    listedSteps(project).map(({ id }) => id),
    (id, copy) => `${id}-${copy}`,
  )(stem);
}

/** A stable topological sort: each step follows those that it needs. */
function inRunningOrder(steps: readonly Step[]): Step[] {
  const [ordered, seen] = [[] as Step[], new Set<Step>()];
  const place = (step: Step): void => {
    if (seen.size === seen.add(step).size) return;
    for (const needed of steps.filter(({ id }) => dependenciesOf(step).includes(id))) place(needed);
    ordered.push(step);
  };
  for (const step of steps) place(step);
  return ordered;
}

/** With the step added, or in place of its earlier form. */
export function withStep<W extends Work>(work: W, step: Step): W {
  const { steps } = work.recipe;
  const changed = findStep(work, step.id) ? steps.map((one) => (one.id === step.id ? step : one)) : [...steps, step];
  return { ...work, recipe: { ...work.recipe, steps: inRunningOrder(changed) } };
}

export function withDraft(project: Project, draft: Step): Project {
  const others = project.drafts.filter(({ id }) => id !== draft.id);
  const isUnchanged = isSameStep(draft, findStep(project, draft.id));
  return { ...project, drafts: isUnchanged ? others : [...others, draft] };
}

/** The step, and all that need it, directly or not. */
function dependents({ recipe }: Work, id: string): Set<string> {
  const found = new Set([id]);
  for (const step of recipe.steps) if (dependenciesOf(step).some((needed) => found.has(needed))) found.add(step.id);
  return found;
}

/** Like `dependents`, including links that exist only in drafts. */
export function draftDependents({ recipe, drafts }: Project, id: string): Set<string> {
  const found = new Set([id]);
  for (const needed of found)
    for (const step of [...recipe.steps, ...drafts]) if (dependenciesOf(step).includes(needed)) found.add(step.id);
  return found;
}

/** Removes a step. Steps that used its table move to its input, and other dependents are removed too. */
export function withoutStep(project: Project, id: string): Project {
  const removed = draftOrStep(project, id);
  const source = removed && "method" in removed ? removed.from : undefined;
  const moved = (link: unknown): unknown => (Array.isArray(link) ? link.map(moved) : link === id ? source : link);
  const relink = (step: Step): Step => {
    if (!("method" in step) || !source || !dependenciesOf(step).includes(id)) return step;
    const tables = linksOf(step).flatMap(({ key, kind }) =>
      kind === "table" ? [[key, moved(step.options[key])] as const] : [],
    );
    return {
      ...step,
      from: step.from === id ? source : step.from,
      options: { ...step.options, ...Object.fromEntries(tables) },
    };
  };
  const relinked = { ...project.recipe, steps: project.recipe.steps.map(relink) };
  const gone = dependents({ ...project, recipe: relinked }, id);
  const steps = relinked.steps.filter((step) => !gone.has(step.id));
  const isWhole = (draft: Step): boolean =>
    !gone.has(draft.id) &&
    !(
      "method" in draft &&
      [draft.from, ...linksOf(draft).map((link) => link.id)].some((needed) => gone.has(needed ?? ""))
    );
  const selected = gone.has(project.selected ?? "") ? (source ?? steps.at(-1)?.id) : project.selected;
  return { ...project, recipe: { ...relinked, steps }, drafts: project.drafts.map(relink).filter(isWhole), selected };
}

/** The files that some step reads. */
export function filesInUse(project: Project): Map<string, StoredFile> {
  const names = new Set([...project.recipe.steps, ...project.drafts].map(fileOf));
  return new Map([...project.files].filter(([name]) => names.has(name)));
}

/** Another file of the same name is kept, and the new one gets a number. */
export function freeFileName(steps: readonly Step[], wanted: string): string {
  const taken = steps.flatMap((step) => fileOf(step) ?? []);
  return nameGiver(taken, (stem, copy) => stem.replace(/(\.\w+)?$/, ` (${copy})$1`))(wanted);
}

export function withFile(project: Project, wanted: string, blob: Blob): { project: Project; name: string } {
  const name = freeFileName([...project.recipe.steps, ...project.drafts], wanted);
  return { project: { ...project, files: filesInUse(project).set(name, { id: newId(), blob }) }, name };
}

/** Whether a step already reads a file of this name and content. */
export async function holdsFile(project: Project, name: string, blob: Blob): Promise<boolean> {
  const held = filesInUse(project).get(name)?.blob;
  if (held?.size !== blob.size) return false;
  const [old, fresh] = [new Uint8Array(await held.arrayBuffer()), new Uint8Array(await blob.arrayBuffer())];
  return old.every((byte, at) => byte === fresh[at]);
}

/** "Step 3", as the list numbers it. */
export const stepInWords = (project: Project, id: string): string =>
  `Step ${listedSteps(project).findIndex((step) => step.id === id) + 1}`;

/** The read step at the start of this step's chain of inputs. */
export function rootOf(project: Project, id: string | undefined): Step | undefined {
  const step = draftOrStep(project, id);
  return step && "method" in step ? rootOf(project, step.from) : step;
}
