import { listedTexts, msg, optionName } from "../../base/message.ts";
import type { RunControl } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import type { Step } from "../../recipes/recipe.ts";
import { ask } from "../engine/client.ts";
import { host } from "./host.ts";
import { Store } from "../browser/store.ts";
import { attempt, isCancelling, notice, notify, track } from "../browser/tasks.ts";
import { change, current, mayBecome, select } from "./current.ts";
import { formOf, withValues } from "./methods.ts";
import {
  draftOrStep,
  findStep,
  isSameStep,
  listedSteps,
  stepInWords,
  withDraft,
  withoutStep,
  withStep,
} from "./project.ts";
import { withoutIdleProposals } from "./proposals.ts";

interface ActiveRun {
  readonly step: Step;
  readonly projectId: string;
  readonly cancel: AbortController;
}

/** The forms that are being run. */
export const runs = new Store<readonly ActiveRun[]>([]);

/** Why the form that was last run gave no result. */
export const failure = new Store<{ readonly step: Step; readonly error: unknown } | undefined>(undefined);

export const isRunning = (all: readonly ActiveRun[], id: string): boolean => all.some(({ step }) => step.id === id);

export const editDraft = (draft: Step): void => change((project) => withDraft(project, draft));

/** Read options that apply to one table of a file only, keyed by the option that selects the table. */
const OF_ONE_TABLE = new Map([
  ["sheet", ["range", "table", "header", "type"]],
  ["table", ["range", "header", "type"]],
]);

/** The step with one field changed. What was set for another sheet or table goes, and a notice says so. */
export function withField(step: Step, key: string, value: unknown): Step {
  const { values } = formOf(step);
  const tied = "input" in step && value !== values[key] ? (OF_ONE_TABLE.get(key) ?? []) : [];
  const cleared = tied.filter((other) => values[other] !== undefined);
  if (cleared.length > 0) notify(msg`Cleared, as set for the earlier ${key}: ${listedTexts(cleared.map(optionName))}.`);
  const edited = withValues(step, { ...Object.fromEntries(cleared.map((other) => [other, undefined])), [key]: value });
  return withoutIdleProposals(edited, key);
}

// A run is cancelled when its form is discarded, undone or removed.
current.subscribe(() => {
  const project = current.get();
  for (const { step, projectId, cancel } of runs.get()) {
    const hasForm = project.drafts.some(({ id }) => id === step.id) || isSameStep(findStep(project, step.id), step);
    if (project.id !== projectId || !hasForm) cancel.abort();
  }
});

/** Puts a step into the recipe as it is. Its form keeps any edits made since. */
function commit(step: Step): void {
  change((project) => {
    const draft = project.drafts.find(({ id }) => id === step.id);
    return withDraft(isSameStep(findStep(project, step.id), step) ? project : withStep(project, step), draft ?? step);
  });
}

/** A step joins the recipe only once it has run, so a mistake never breaks the steps after it. */
export async function runDraft(step: Step): Promise<void> {
  const earlier = runs.get().find((run) => run.step.id === step.id);
  if (isSameStep(earlier?.step, step) && !earlier?.cancel.signal.aborted) return;
  earlier?.cancel.abort();
  const project = current.get();
  const run = { step, projectId: project.id, cancel: new AbortController() };
  runs.set([...runs.get().filter((other) => other !== earlier), run]);
  failure.set(undefined);
  if (notice.get()?.isError) notice.set(undefined);
  try {
    const request = { work: withStep(project, step), stepId: step.id };
    await track("Running", (control) => ask("view", request, control), run.cancel);
    commit(step);
  } catch (error) {
    if (!isCancelling(error)) failure.set({ step, error });
  } finally {
    runs.set(runs.get().filter((other) => other !== run));
  }
}

export async function removeStep(id: string): Promise<void> {
  const after = withoutStep(current.get(), id);
  const others = listedSteps(current.get()).length - listedSteps(after).length - 1;
  const isAllowed =
    others > 0 && listedSteps(after).length > 0
      ? host.confirm(`Remove this step, and the ${counted(others, "step")} that cannot do without it?`)
      : mayBecome(after);
  if (await isAllowed) change((project) => withoutStep(project, id));
}

/** Runs a step as its form shows it. False if it cannot run. */
async function runAsShown(step: Step, control: RunControl): Promise<boolean> {
  const before = current.get();
  try {
    await ask("view", { work: withStep(before, step), stepId: step.id }, control);
  } catch (error) {
    control.signal?.throwIfAborted();
    if (before.drafts.includes(step)) failure.set({ step, error });
    return false;
  }
  if (current.get().drafts.includes(step)) commit(step);
  return true;
}

/** Edited forms are run too. Stops at the first step that fails, and shows it. */
export function runAll(): void {
  const { id: projectId, drafts, files } = current.get();
  const { steps } = drafts.reduce(withStep, current.get()).recipe;
  const isUnchanged = (): boolean => {
    const project = current.get();
    const hasSameSteps = steps.every((step) => isSameStep(step, draftOrStep(project, step.id)));
    return (
      project.id === projectId &&
      project.files === files &&
      hasSameSteps &&
      listedSteps(project).length === steps.length
    );
  };
  attempt("Running all steps", async (control) => {
    for (const step of steps) {
      const hasRun = await runAsShown(step, control);
      if (!isUnchanged()) return notify("The steps changed while they ran. Choose Run all again.");
      if (hasRun) continue;
      select(step.id);
      return notify(`${stepInWords(current.get(), step.id)} cannot run.`);
    }
    notify(`${steps.length === 1 ? "The step is" : `All ${steps.length} steps are`} up to date.`);
  });
}
