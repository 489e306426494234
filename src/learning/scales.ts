import { inRows } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { type Warning, warning } from "../base/problems.ts";
import { roughly } from "../base/words.ts";
import type { Features, Input } from "../models/inputs.ts";
import { standardDeviation } from "../numeric/statistics.ts";
import { defaulted } from "../options/option.ts";
import { onOff } from "../options/values.ts";

export const normalizeOption = defaulted(onOff, false, {
  group: "Model",
  isMain: true,
  proposed: true,
  help: "Turn each input into z-scores, so that all count alike in the distances.",
});

/** At this ratio of spreads, the narrower input makes up a hundredth of a squared distance. */
const WARNING_RATIO = 10;

/** About the spread of a 0/1 dummy. */
const CATEGORY_SPREAD = 0.5;

/** For a distance method that does not normalise. */
export function scaleWarnings(inputs: readonly Input[], features: Features, rows: Uint32Array): Warning[] {
  return spreadWarnings(
    inputs.map(({ name, type }, at) => ({
      name,
      spread: type === "category" ? CATEGORY_SPREAD : standardDeviation(inRows(features[at], rows)),
    })),
  );
}

export function spreadWarnings(inputs: readonly { readonly name: string; readonly spread: number }[]): Warning[] {
  const spreads = inputs.filter(({ spread }) => spread > 0).toSorted((a, b) => b.spread - a.spread);
  const [widest, narrowest] = [spreads.at(0), spreads.at(-1)];
  if (!widest || !narrowest || widest.spread < WARNING_RATIO * narrowest.spread) return [];
  const ratio = Math.min(widest.spread / narrowest.spread, Number.MAX_VALUE);
  const message = msg`The inputs are on very different scales: ${widest.name} varies ${roughly(ratio)} times as much as ${narrowest.name}, which therefore hardly counts in the distances. Use --normalize to let all count alike.`;
  return [warning("different-scales", message, { options: { normalize: true } })];
}
