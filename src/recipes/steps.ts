import { suggestNames } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import { quoted } from "../base/words.ts";
import { allMethods, methodNamed } from "../methods/catalogue.ts";
import type { Method } from "../pipeline/method.ts";
import type { MethodStep, Recipe, Step } from "./recipe.ts";

export function methodOf(step: MethodStep): Method {
  const method = methodNamed(step.method);
  if (method) return method;
  const commands = allMethods.map(({ command }) => command);
  const hint = suggestNames(commands, step.method, "methods");
  throw new Refusal("no-such-method", `There is no method ${quoted(step.method)}. ${hint}`);
}

/** An option that holds the id of an earlier step. */
export interface Link {
  readonly key: string;
  readonly kind: "table" | "model";
  readonly id: string;
}

export function linksOf(step: MethodStep): Link[] {
  return Object.entries(methodNamed(step.method)?.options ?? {}).flatMap(([key, { value }]) => {
    const { kind, isRepeated } = value;
    if (kind !== "table" && kind !== "model") return [];
    const ids: unknown[] = isRepeated ? [step.options[key]].flat() : [step.options[key]];
    return ids.flatMap((id) => (typeof id === "string" ? { key, kind, id } : []));
  });
}

/** The ids of the steps whose results a step uses. */
export function dependenciesOf(step: Step): string[] {
  if (!("method" in step)) return [];
  return [...new Set([step.from ?? [], linksOf(step).map(({ id }) => id)].flat())];
}

export function stepOf({ steps }: Pick<Recipe, "steps">, id: string, option?: string): Step {
  const step = steps.find((one) => one.id === id);
  if (step) return step;
  const ids = steps.map((one) => one.id);
  throw new Refusal("no-such-step", `There is no step ${quoted(id)}. ${suggestNames(ids, id, "steps")}`, option);
}

/** The recipe with only one step and those that lead to it. */
export function leadingTo(recipe: Recipe, id: string): Recipe {
  const needed = new Set([stepOf(recipe, id, "step").id]);
  for (const step of recipe.steps.toReversed())
    if (needed.has(step.id)) for (const dependency of dependenciesOf(step)) needed.add(dependency);
  return { ...recipe, steps: recipe.steps.filter((step) => needed.has(step.id)) };
}
