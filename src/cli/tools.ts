import type { Options } from "../options/option.ts";
import { recipeFlags } from "./options.ts";
import { addinOptions, exportFlags, openOptions, type ToolRun } from "./tool-options.ts";

/** A command that is not a method. */
export interface Tool {
  readonly name: string;
  readonly purpose: string;
  /** As help shows them. One in brackets may be left out. */
  readonly args: readonly string[];
  readonly about: string;
  readonly examples: readonly string[];
  readonly options: Options;
  /** Its code is loaded only when it is run. */
  readonly load: () => Promise<ToolRun>;
}

export const TOOLS: readonly Tool[] = [
  {
    name: "export",
    purpose: "Write a model as Excel formulas, SQL or PMML, to use without Sheetminer",
    args: ["MODEL"],
    about: "MODEL is a file that --save-model wrote, or a report workbook.",
    examples: [
      "export price.json --as formula --out calculator.xlsx",
      "export price.json --as sql --dialect postgresql --table cars",
      "export price.json --as pmml --out price.pmml",
    ],
    options: exportFlags,
    load: async () => (await import("./export.ts")).exportModel,
  },
  {
    name: "open",
    purpose: "Open the workbench, which does all of this in the browser",
    args: ["[FILE]"],
    about: "FILE is data, a project, a recipe or a model. The workbench is served to this machine only, until Ctrl+C.",
    examples: ["open", "open cars.xlsx"],
    options: openOptions,
    load: async () => (await import("./open.ts")).open,
  },
  {
    name: "addin",
    purpose: "Serve the Excel add-in, and say how to load it",
    args: [],
    about:
      "The add-in is the workbench in a pane of Excel. It is served over HTTPS to this machine only, until Ctrl+C. You are asked before its certificate is trusted.",
    examples: ["addin", "addin --url https://example.com/sheetminer/ --manifest sheetminer.xml"],
    options: addinOptions,
    load: async () => (await import("./addin.ts")).addin,
  },
  {
    name: "run",
    purpose: "Run the steps of a recipe or a project again",
    args: ["RECIPE", "[NEW_INPUT]"],
    about:
      "RECIPE is a recipe (.json) or a project (.sheetminer). NEW_INPUT takes the place of the first table that it reads, and the reading options are for that table. --input replaces any other. The table and the model that are written are the last that a step makes.",
    examples: [
      "run prices.json --out report.xlsx",
      "run prices.json march.xlsx --save-model price.json",
      "run segments.json --input orders=march.csv --input customers=crm.xlsx",
    ],
    options: recipeFlags,
    load: async () => (await import("./replay.ts")).runRecipe,
  },
];
