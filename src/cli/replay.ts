import { Refusal } from "../base/problems.ts";
import { listed, quoted } from "../base/words.ts";
import { readOptions } from "../formats/options.ts";
import { readPair } from "../models/matching.ts";
import { locateRecipe, pathOf, pathsRead, replay } from "../node/recipes.ts";
import { optionsAmong, type Unchecked } from "../options/resolve.ts";
import { inputNames, stepsReading } from "../recipes/new-input.ts";
import type { Recipe } from "../recipes/recipe.ts";
import { textFlag, textFlags } from "./options.ts";
import { announce, resolveOutputs, writeOutputs } from "./outputs.ts";
import { progressBar } from "./terminal.ts";

/** Either name may hold an = itself, so a pair is cut after the first name that the recipe knows. */
function replacementsIn(flags: Unchecked, recipe: Recipe): Record<string, string> {
  const pairs = textFlags(flags, "input").map((pair) => {
    const [at, file] = readPair(pair, inputNames(recipe)) ?? [-1, pair.slice(pair.indexOf("=") + 1)];
    if (!pair.includes("=") || file === "") {
      const message = `--input takes OLD=NEW, where OLD is one of ${listed(inputNames(recipe).map(quoted), { joiner: "or" })}.`;
      throw new Refusal("bad-option", message, "input");
    }
    return [inputNames(recipe)[at] ?? pair.split("=")[0], file] as const;
  });
  const twice = pairs.find(([old], at) => pairs.findIndex(([other]) => other === old) < at);
  if (twice) throw new Refusal("bad-option", `--input names ${quoted(twice[0])} twice.`, "input");
  return Object.fromEntries(pairs);
}

export async function runRecipe(args: readonly string[], flags: Unchecked, signal: AbortSignal): Promise<void> {
  const [recipe, input] = [args[0], args.at(1)];
  const bar = progressBar();
  const control = { signal, onProgress: bar.show };
  const work = async (): Promise<Parameters<typeof announce>> => {
    const located = await locateRecipe(recipe, control);
    const inputs = replacementsIn(flags, located.recipe);
    const first = located.recipe.steps.find((step) => "input" in step);
    const [, replaced] =
      Object.entries(inputs).find(([old]) => first && stepsReading(located.recipe, old).includes(first)) ?? [];
    const others = [recipe, ...pathsRead(located), ...Object.values(inputs)];
    const outputs = await resolveOutputs(flags, input ?? replaced ?? pathOf(located, first?.input), others);
    const reading = optionsAmong(flags, readOptions);
    const result = await replay(
      located,
      { input, inputs, step: textFlag(flags, "step"), reading },
      { ...control, threads: outputs.threads },
    );
    await writeOutputs(result, outputs, control);
    return [result.report, outputs];
  };
  await announce(...(await work().finally(bar.clear)));
}
