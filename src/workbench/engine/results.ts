import { msg } from "../../base/message.ts";
import { detailOf, Refusal } from "../../base/problems.ts";
import type { RunControl } from "../../base/task.ts";
import { stepLabel } from "../../recipes/combine.ts";
import { runStep, type StepResult } from "../../recipes/run.ts";
import { leadingTo } from "../../recipes/steps.ts";
import { sourcesOf } from "./sources.ts";
import { keyOf, type StepRequest, type Work } from "./work.ts";

/** How many results that no current step uses stay cached, for undo. */
const SPARE_RESULTS = 4;

/** The least recently used comes first. */
const cache = new Map<string, StepResult>();
let queue: Promise<unknown> = Promise.resolve();

function remember(key: string, result: StepResult): StepResult {
  cache.delete(key);
  cache.set(key, result);
  return result;
}

function evictUnused(work: Work): void {
  const wanted = new Set(work.recipe.steps.map(({ id }) => keyOf({ work, stepId: id })));
  const others = [...cache.keys()].filter((key) => !wanted.has(key));
  for (const key of others.slice(0, -SPARE_RESULTS)) cache.delete(key);
}

async function compute({ work, stepId }: StepRequest, control: RunControl): Promise<StepResult> {
  const results = new Map<string, StepResult>();
  let last: StepResult = {};
  for (const step of leadingTo(work.recipe, stepId).steps) {
    control.signal?.throwIfAborted();
    const key = keyOf({ work, stepId: step.id });
    const naming = (error: unknown): never => {
      if (step.id === stepId || !(error instanceof Refusal)) throw error;
      throw new Refusal(
        error.code,
        msg`${stepLabel(work.recipe, step)}, which this step needs, cannot run: ${detailOf(error)}`,
      );
    };
    last = remember(key, cache.get(key) ?? (await runStep(step, results, sourcesOf(work), control).catch(naming)));
    results.set(step.id, last);
  }
  evictUnused(work);
  return last;
}

export const cachedResult = (request: StepRequest): StepResult | undefined => cache.get(keyOf(request));

/** Runs what has not been run yet, one request at a time. A finished result is given at once, even during other work. */
export function resultOf(request: StepRequest, control: RunControl): Promise<StepResult> {
  const key = keyOf(request);
  const known = cache.get(key);
  if (known) return Promise.resolve(remember(key, known));
  const { signal } = control;
  let isWaiting = true;
  const result = queue.then(() => ((isWaiting = false), compute(request, control)));
  queue = result.catch(() => undefined);
  // A request cancelled while queued must reject at once, or the page would think that the worker is stuck.
  return new Promise((resolve, reject) => {
    signal?.addEventListener("abort", () => isWaiting && reject(signal.reason));
    result.then(resolve, reject);
  });
}
