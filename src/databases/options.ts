import { defaulted, type RawOptions, optional, type Options } from "../options/option.ts";
import { choice, columns, onOff, text } from "../options/values.ts";

const group = "Database";

const key = optional(columns, {
  group,
  help: "The columns that tell a database's rows apart.",
  otherwise: "the primary key",
});

export const intoOptions = {
  into: optional(text("COLUMN"), { group, help: "Write the predictions to this column of the table, new or not." }),
  intoTable: optional(text("NAME"), { group, help: "Write the key and the predictions to a new table." }),
  result: defaulted(choice("predicted", "probability"), "predicted", {
    group,
    help: "What goes into the column: the prediction, or the probability of success.",
    when: { option: "into" },
  }),
  key,
  overwrite: defaulted(onOff, false, { group, help: "Replace the column's values, or the table of that name." }),
};

export const keyOptions = { key };

export const fitOptions = {
  inDatabase: defaulted(onOff, false, { group, help: "Fit inside the database, without fetching its rows." }),
  key: { ...key, when: { option: "inDatabase" } },
};

export const shapeOptions = {
  intoTable: optional(text("NAME"), { group, help: "Write the result to a new table of the database." }),
  overwrite: defaulted(onOff, false, { group, help: "Replace the table of that name.", when: { option: "intoTable" } }),
  key: optional(columns, {
    group,
    help: "The columns that put a database's rows in order.",
    otherwise: "the primary key",
  }),
  inMemory: defaulted(onOff, false, { group, help: "Read all of a database's rows, and work on them here." }),
};

export type IntoOptions = RawOptions<typeof intoOptions>;

const OPTIONS_OF_COMMAND = new Map<string, Options>([
  ["inspect", {}],
  ["sample", keyOptions],
  ["score", intoOptions],
  ["predict linear", fitOptions],
  ["classify logistic", fitOptions],
  ["cluster kmeans", fitOptions],
  ["shape filter", shapeOptions],
  ["shape compute", shapeOptions],
  ["shape group", shapeOptions],
]);

/** The further options of a command that can work inside a database. Others have none. */
export const databaseOptionsOf = (command: string): Options | undefined => OPTIONS_OF_COMMAND.get(command);
