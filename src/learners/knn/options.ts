import { msg } from "../../base/message.ts";
import { normalizeOption } from "../../learning/scales.ts";
import { defaulted, type Resolved } from "../../options/option.ts";
import { onOff, wholeNumber } from "../../options/values.ts";

export const knnOptions = {
  k: defaulted(wholeNumber(1), 1, {
    group: "Model",
    isMain: true,
    label: "Neighbours (k)",
    proposed: 25,
    help: "How many of the nearest training rows decide. All that are tied with the last of them count too.",
  }),
  bestK: defaulted(onOff, false, {
    group: "Model",
    isMain: true,
    label: "Find the best k",
    proposed: true,
    help: msg`Try every k from 1 to --k, and keep the one with the least validation error.`,
  }),
  normalize: normalizeOption,
};

export type KnnSettings = Resolved<typeof knnOptions>;
