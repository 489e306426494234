import type { Arithmetic, RawInput, Variable } from "../../expression/graph.ts";
import { type ColumnSpec, type Input, LARGEST_VALUE } from "../../models/inputs.ts";
import type { Model } from "../../models/model.ts";
import { kindOf, type TransformModel } from "../../models/transforms/kinds.ts";
import { usedInputs } from "../../models/usage.ts";
import { type Categories, levelLabels } from "../../table/categories.ts";
import type { ExportedModel } from "../targets.ts";
import { daysOf, derivedField, DerivedFields } from "./derived.ts";
import { element, type Element, fieldRef } from "./xml.ts";

/** The field that holds one of the final model's inputs, and how it spells each category. */
export interface PmmlField {
  readonly name: string;
  readonly dataType: string;
  readonly values: readonly string[];
}

export interface PmmlFields {
  /** For each raw input. */
  readonly data: readonly Element[];
  readonly mining: readonly Element[];
  readonly derived: readonly Element[];
  /** For each input of the final model. */
  readonly features: readonly PmmlField[];
  /** The names of the features in use. */
  readonly used: readonly string[];
  /** Those of the features that may be missing here, and without which a record has no results. */
  readonly guarded: readonly string[];
}

/** For an input that the model never uses. */
const NO_FIELD: PmmlField = { name: "", dataType: "double", values: [] };

/** Booleans keep the words that their column used, and dates are their ISO text. */
export function categoricalField(name: string, categories: Categories): PmmlField {
  const { type, levels, labels } = categories;
  if (type === "boolean" && !labels) return { name, dataType: "boolean", values: levels.map(String) };
  const numberType = levels.every((level) => Number.isInteger(level) && Math.abs(Number(level)) < 2 ** 31)
    ? "integer"
    : "double";
  return { name, dataType: type === "number" ? numberType : "string", values: levelLabels(categories) };
}

export function dataField({ name, dataType, values }: PmmlField, content: readonly Element[] = []): Element {
  const optype =
    values.length > 0 || dataType === "string" ? "categorical" : dataType === "date" ? "ordinal" : "continuous";
  const listed = values.map((value) => element("Value", { value }));
  return element("DataField", { name, optype, dataType }, [...listed, ...content]);
}

const USABLE = element("Interval", { closure: "closedClosed", leftMargin: -LARGEST_VALUE, rightMargin: LARGEST_VALUE });

/** With a feature for each input in use. */
type UsedFields = Omit<PmmlFields, "used">;

/** The inputs are the model's own, and a record with a missing or an unseen value is invalid. */
function directFields(inputs: readonly Input[], freeName: (name: string) => string): UsedFields {
  const raw = inputs.map((input): PmmlField => {
    if (input.type === "category") return categoricalField(input.name, input.categories);
    return { name: input.name, dataType: input.type === "date" ? "date" : "double", values: [] };
  });
  const features = raw.map((field) => {
    return field.dataType === "date"
      ? { ...field, name: freeName(`${field.name}, in days`), dataType: "double" }
      : field;
  });
  const treatments = { missingValueTreatment: "returnInvalid", invalidValueTreatment: "returnInvalid" };
  return {
    data: raw.map((field, at) => dataField(field, inputs[at].type === "number" ? [USABLE] : [])),
    mining: raw.map(({ name }) => element("MiningField", { name, ...treatments })),
    derived: raw.flatMap((field, at) =>
      field === features[at] ? [] : derivedField(features[at].name, daysOf(field.name)),
    ),
    features,
    guarded: [],
  };
}

const RAW_TYPES = { number: "double", text: "string", date: "date", boolean: "string" };

/** Gaps and unseen values pass on to derived fields, which may treat them. A category arrives as its position. */
function derivedFields(
  inputs: readonly Input[],
  values: readonly Variable[],
  arithmetic: Arithmetic,
  transforms: readonly TransformModel[],
  freeName: (name: string) => string,
): UsedFields {
  // A date arrives as text where the model takes an unreadable one as a gap, or may use its time, as a formula may.
  const passedOn = transforms.flatMap((one): readonly (Input | ColumnSpec)[] =>
    kindOf(one).editsInPlace ? [] : one.inputs,
  );
  const asText = new Set([
    ...inputs.flatMap(({ name, fill }) => (fill === undefined ? [] : name)),
    ...passedOn.flatMap(({ name, type }) => (type === "date" ? name : [])),
  ]);
  const columns = arithmetic.inputs.map(({ name, type }): RawInput => {
    return { name, type: type === "date" && asText.has(name) ? "text" : type };
  });
  const derived = new DerivedFields(values, columns, freeName);
  const features = inputs.map((input, at): PmmlField => {
    const name = derived.nameOf(values[at]);
    if (input.type !== "category") return { name, dataType: "double", values: [] };
    return {
      name: derived.add(`${input.name}, as a category`, fieldRef(name), "categorical", "integer"),
      dataType: "integer",
      values: input.categories.levels.map((_, level) => String(level + 1)),
    };
  });
  const empty = element("Value", { value: "", property: "missing" });
  return {
    data: columns.map(({ name, type }) => {
      return dataField({ name, dataType: RAW_TYPES[type], values: [] }, type === "text" ? [empty] : []);
    }),
    // A date with a time of day is invalid in PMML. As a gap it would be filled in silence.
    mining: columns.map(({ name, type }) => {
      return element("MiningField", { name, invalidValueTreatment: type === "date" ? "returnInvalid" : "asMissing" });
    }),
    derived: derived.elements,
    features,
    guarded: features.filter((_, at) => inputs[at].fill === undefined).map(({ name }) => name),
  };
}

/** Whether PMML's own checks of a data field do all that `score` does with its cells. Text has to be tidied first. */
function isDirect(input: Input): boolean {
  if (input.fill !== undefined || input.lookup) return false;
  if (input.type !== "category") return true;
  return input.categories.type !== "text" && !input.categories.labels;
}

export function fieldsOf(
  model: Model,
  final: ExportedModel,
  arithmetic: Arithmetic,
  freeName: (name: string) => string,
): PmmlFields {
  const inputs = usedInputs(final);
  const values = inputs.map((input) => arithmetic.features[final.inputs.indexOf(input)]);
  const transforms = model.kind === "pipeline" ? model.transforms : [];
  const fields =
    transforms.length > 0 || !inputs.every(isDirect)
      ? derivedFields(inputs, values, arithmetic, transforms, freeName)
      : directFields(inputs, freeName);
  return {
    ...fields,
    features: final.inputs.map((input) => fields.features[inputs.indexOf(input)] ?? NO_FIELD),
    used: fields.features.map(({ name }) => name),
  };
}
