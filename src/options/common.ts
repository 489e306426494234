import { defaulted, type Options } from "./option.ts";
import { onOff, wholeNumber } from "./values.ts";

export const commonOptions = {
  detail: defaulted(onOff, false, { group: "Output", help: "Add a section with a row for each record." }),
  seed: defaulted(wholeNumber(0, 0xffff_ffff), 12_345, {
    group: "Output",
    help: "Where random choices start. The same seed gives the same result.",
  }),
};

/** They bound the tables that are read, and those that a method makes larger. */
export const sizeLimits = {
  maxRows: defaulted(wholeNumber(1, 2 ** 31), 50_000_000, {
    group: "Limits",
    help: "The most rows to hold in memory.",
  }),
  maxColumns: defaulted(wholeNumber(1), 100_000, { group: "Limits", help: "The most columns." }),
  maxCells: defaulted(wholeNumber(1), 300_000_000, {
    group: "Limits",
    help: "The most rows times columns to hold in memory.",
  }),
};

export type WithCommon<O extends Options> = O & typeof commonOptions;
