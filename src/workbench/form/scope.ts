import { createContext, useContext } from "react";
import type { Step } from "../../recipes/recipe.ts";
import type { ColumnProfile } from "../engine/profile.ts";
import type { StepView } from "../engine/views.ts";
import type { Option } from "../../options/option.ts";

/** What the fields of one form may offer. */
export interface FormScope {
  readonly step: Step;
  /** The columns of the step's input table. */
  readonly columns: readonly ColumnProfile[];
  /** For a read step, the detected sheet, range and so on. */
  readonly source?: StepView["source"];
}

export const ScopeContext = createContext<FormScope | undefined>(undefined);

export function useScope(): FormScope {
  const scope = useContext(ScopeContext);
  if (!scope) throw new Error("A field must stand in a form.");
  return scope;
}

export interface ControlProps {
  readonly name: string;
  readonly option: Option;
  readonly label: string;
  readonly value: unknown;
  readonly onChange: (value: unknown) => void;
  /** Words for choices whose own names say too little. */
  readonly choiceLabels?: Readonly<Record<string, string>>;
  /** Attributes that link the control to its label, help and error. */
  readonly attributes: { readonly id: string; readonly "aria-describedby": string; readonly "aria-invalid": boolean };
}

export const fieldId = (key: string): string => `option-${key}`;

/** Unfolds a field of the open form, and moves there. */
export function focusField(key: string): void {
  const control = document.getElementById(fieldId(key));
  const fold = control?.closest("details");
  if (fold) fold.open = true;
  control?.scrollIntoView({ block: "center" });
  control?.focus();
}

/** A value as it would be typed. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(",");
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean" ? String(value) : "";
}

export function valueOf({ value }: Option, typed: string): unknown {
  return typed.trim() === "" && typed !== " " ? undefined : (value.fromText?.(typed) ?? typed);
}

export const textsOf = (value: unknown): string[] => [value ?? []].flat().map(textOf);
