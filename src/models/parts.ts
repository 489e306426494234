import * as z from "zod";
import type { Pace } from "../base/task.ts";
import type { ReportColumn } from "../report/report.ts";
import type { Categories } from "../table/categories.ts";
import { DATE_ORDERS, DECIMAL_MARKS, type Spelling } from "../table/spelling.ts";
import { categoriesSchema, type Features, type Input, inputSchema } from "./inputs.ts";

/** The newest version of the stored form. docs/model-format.md says when it has to rise. */
export const MODEL_FORMAT = 2;

/** `stamped` raises the version of a model that needs it. */
export const MODEL_STAMP = { sheetminer: "model", format: 1 } as const;

/** How a column was spelled in the table that a model was fitted to. */
export interface StoredSpelling extends Partial<Spelling> {
  readonly name: string;
}

export const spellingShape = {
  decimal: z.enum(DECIMAL_MARKS),
  dateOrder: z.enum(DATE_ORDERS),
  inUtc: z.boolean(),
  durationParts: z.literal([2, 3]).optional(),
};

/** A step that shaped the table that a model was fitted to, and that the model cannot repeat. */
export interface Reshaping {
  readonly method: string;
  /** Completes "a table with …", as "one row for each Customer" does. */
  readonly rows: string;
  /** Columns in which no two rows are alike. */
  readonly keys?: readonly string[];
}

/** What every stored model holds. */
export interface ModelBase {
  readonly sheetminer: "model";
  readonly format: 1 | typeof MODEL_FORMAT;
  /** The command that made it. */
  readonly method: string;
  readonly inputs: readonly Input[];
  /** Only for the columns whose cells may be read in more than one way. */
  readonly spellings?: readonly StoredSpelling[];
  /** Only where it was fitted to a reshaped table, which it cannot make from raw records. */
  readonly reshapedBy?: readonly Reshaping[];
}

export const modelBaseShape = {
  sheetminer: z.literal("model"),
  format: z.literal([1, MODEL_FORMAT]),
  method: z.string(),
  inputs: z.array(inputSchema),
  spellings: z
    .array(z.strictObject(spellingShape).partial().extend({ name: z.string() }))
    .min(1)
    .optional(),
  reshapedBy: z
    .array(z.strictObject({ method: z.string(), rows: z.string(), keys: z.array(z.string()).optional() }))
    .min(1)
    .optional(),
};

export interface NumberTarget {
  readonly name: string;
  /** The model was fitted to the natural logarithm. It predicts `smearing` times e to its own result. */
  readonly log?: { readonly smearing: number };
}

export const numberTargetSchema: z.ZodType<NumberTarget> = z.strictObject({
  name: z.string(),
  log: z.strictObject({ smearing: z.number().gt(0) }).optional(),
});

export interface ClassTarget {
  readonly name: string;
  readonly classes: Categories;
  /** The position of the success class. */
  readonly success: number;
  /** With two classes, success is predicted from this probability up. */
  readonly cutoff: number;
  /** The training rows had more successes than the records that they were drawn from. */
  readonly oversampled?: Oversampling;
}

export interface Oversampling {
  /** The share of successes that the model was fitted to. */
  readonly trainingRate: number;
  readonly originalRate: number;
  /** Probabilities are moved from the one rate to the other. */
  readonly isCorrected: boolean;
}

const rateSchema = z.number().gt(0).lt(1);

export const classTargetSchema: z.ZodType<ClassTarget> = z
  .strictObject({
    name: z.string(),
    classes: categoriesSchema,
    success: z.int().min(0),
    cutoff: z.number().min(0).max(1),
    oversampled: z
      .strictObject({ trainingRate: rateSchema, originalRate: rateSchema, isCorrected: z.boolean() })
      .optional(),
  })
  .refine(({ classes }) => classes.levels.length > 1, "it has only one class")
  .refine(
    ({ classes, oversampled }) => !oversampled || classes.levels.length === 2,
    "only two classes can be oversampled",
  )
  .refine(({ classes, success }) => success < classes.levels.length, "the success class is not one of the classes");

/** The rows to predict. A feature is NaN in them only where its input's `fill` is null. */
export interface Cases {
  readonly features: Features;
  readonly rows: Uint32Array;
  /** One for each of `rows`, where the records are weighted as the training records were. */
  readonly weights?: Float64Array;
  /** The most threads to work on. Without it, one. */
  readonly threads?: number;
  /** The caller ignores the predictions' `extras`, so slow ones may be left out. */
  readonly skipsExtras?: boolean;
}

/** All arrays have one entry for each case. */
export interface Predictions {
  /** The number, or the position of the class. */
  readonly predicted: Float64Array;
  /** For each class; none where a number is predicted. */
  readonly probabilities: readonly Float64Array[];
  /** Further columns of this kind of model, such as intervals or the leaf. */
  readonly extras: readonly ReportColumn[];
}

export type Predictor<M> = (model: M, cases: Cases, pace: Pace) => Promise<Predictions>;

export type Target = ClassTarget | NumberTarget;

export const targetSchema: z.ZodType<Target> = z.union([classTargetSchema, numberTargetSchema]);

/** One kind of stored model of a target. */
export interface PredictiveKind<M> {
  readonly schema: z.ZodType<M>;
  /** The positions of the inputs that its predictions depend on, where those may be fewer than all. */
  usedInputs?(model: M): ReadonlySet<number>;
  predict(model: M, cases: Cases, pace: Pace): Promise<Predictions>;
}

export type PlainPredictions = Pick<Predictions, "predicted" | "probabilities">;
