import * as z from "zod";
import { bin } from "./bin.ts";
import { compute } from "./compute.ts";
import { dummies } from "./dummies.ts";
import { lookup } from "./lookup.ts";
import { missing } from "./missing.ts";
import type { OutputColumn, TransformKind } from "./parts.ts";
import { pca } from "./pca.ts";
import { recode } from "./recode.ts";
import { rename } from "./rename.ts";
import { rescale } from "./rescale.ts";

const KINDS = { missing, bin, dummies, recode, rescale, pca, compute, rename, lookup };

/** A model that turns one table into another. */
export type TransformModel = z.output<(typeof KINDS)[keyof typeof KINDS]["schema"]>;

export const TRANSFORM_KINDS: Readonly<Record<TransformModel["kind"], TransformKind<TransformModel>>> = KINDS;

export const kindOf = (model: TransformModel): TransformKind<TransformModel> => TRANSFORM_KINDS[model.kind];

export const isTransform = (model: { readonly kind: string }): model is TransformModel =>
  Object.hasOwn(KINDS, model.kind);

export const outputsOf = (model: TransformModel): OutputColumn[] => kindOf(model).outputs(model);

/** Whether its inputs stay in the table as they were. */
export const keepsInputs = (model: TransformModel): boolean => "keepsInputs" in model && model.keepsInputs;
