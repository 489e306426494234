import { type ReactNode, useEffect, useEffectEvent } from "react";
import { indexOfName, nearestNames } from "../../base/names.ts";
import { readPair, splitPairs } from "../../models/matching.ts";
import type { Step } from "../../recipes/recipe.ts";
import { linksOf } from "../../recipes/steps.ts";
import { ROW_ID } from "../../table/table.ts";
import { useStore } from "../browser/store.ts";
import type { ColumnProfile } from "../engine/profile.ts";
import { useView } from "../engine/use-view.ts";
import { current } from "../project/current.ts";
import { editDraft } from "../project/editing.ts";
import { formOf, withValues } from "../project/methods.ts";
import { findStep } from "../project/project.ts";
import { type ControlProps, textsOf, useScope } from "./scope.ts";

/** A longer name goes above its list, since neither would fit side by side. */
const LONGEST_BESIDE = 13;

export interface Pairing {
  readonly input: { readonly name: string; readonly type: string };
  /** The column matched to it. */
  readonly column: ColumnProfile | undefined;
  readonly isLacking: boolean;
  readonly control: ReactNode;
}

interface Pairings {
  /** Each of a model's inputs with its column of the new records. None, until both are chosen. */
  readonly pairings: readonly Pairing[];
  /** The form's INPUT=COLUMN pairs whose input or column does not exist. */
  readonly stalePairs: readonly string[];
  readonly dropStalePairs: () => void;
}

export function usePairings(step: Step): Pairings {
  const project = useStore(current);
  const links = "method" in step ? linksOf(step) : [];
  const [modelId, recordsId] = ["model", "table"].map((kind) => links.find((link) => link.kind === kind)?.id);
  const fromId = "method" in step ? step.from : undefined;
  const viewed = [useView(project, modelId), useView(project, recordsId), useView(project, fromId)];
  const [withModel, records, own] = viewed.map(({ view }) => view);
  // A learner that scores in the same run has no model yet, so any of its own columns may be an input.
  const inputs = (modelId === undefined ? records && own?.columns : withModel?.model?.inputs) ?? [];
  const columns = (recordsId === undefined ? own : records)?.columns ?? [];
  const [inputNames, names] = [inputs, columns].map((all) => all.map(({ name }) => name));
  const { map, match } = formOf(step).values;
  const [mapped, stalePairs] = [new Map<number, string>(), [] as string[]];
  for (const pair of textsOf(map).flatMap((entry) => splitPairs(entry, inputNames))) {
    const [input = -1, name = ""] = readPair(pair, inputNames) ?? [];
    if (input >= 0 && indexOfName(names, name) >= 0) mapped.set(input, names[indexOfName(names, name)]);
    else stalePairs.push(pair);
  }

  const keep = (chosen: ReadonlyMap<number, string>): void => {
    const pairs = [...chosen].flatMap(([at, name]) => (name === "" ? [] : `${inputNames[at]}=${name}`));
    editDraft(withValues(step, { map: pairs.length > 0 ? pairs : undefined }));
  };
  const pairings = (names.length > 0 ? inputs : []).flatMap((input, at) => {
    if ("isUsed" in input && !input.isUsed && !mapped.has(at) && match !== "position") return [];
    const found =
      match === "position" ? names.filter((name) => name !== ROW_ID).at(at) : names[indexOfName(names, input.name)];
    const column = columns.find(({ name }) => name === (mapped.get(at) ?? found));
    const isLacking = !column && modelId !== undefined;
    const [near] = found === undefined ? nearestNames(names, input.name) : [];
    const unmapped = found === undefined ? `No match${near ? ` (${near}?)` : ""}` : `✓ ${found}`;
    const control = (
      <select
        aria-label={`Column for ${input.name}`}
        title={column?.name ?? unmapped}
        value={mapped.get(at) ?? ""}
        aria-invalid={isLacking}
        onChange={({ target }) => keep(new Map(mapped).set(at, target.value))}
      >
        <option value="">{unmapped}</option>
        {names.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    );
    return { input, column, isLacking, control };
  });
  return {
    pairings,
    stalePairs: viewed.some(({ isBusy }) => isBusy) ? [] : stalePairs,
    dropStalePairs: () => keep(mapped),
  };
}

export function Matching({ label, attributes }: ControlProps): ReactNode {
  const { step } = useScope();
  const { pairings, stalePairs, dropStalePairs } = usePairings(step);
  // A draft drops stale pairs when its model or file changes. A step that has run leaves that to the user.
  const isOutdated = stalePairs.length > 0 && pairings.length > 0 && step !== findStep(current.get(), step.id);
  const drop = useEffectEvent(dropStalePairs);
  useEffect(() => {
    if (isOutdated) drop();
  }, [isOutdated]);
  const hasLongNames = pairings.some(({ input }) => input.name.length > LONGEST_BESIDE);
  return (
    <div
      {...attributes}
      className={hasLongNames ? "matching stacked" : "matching"}
      role="group"
      aria-label={label}
      tabIndex={-1}
    >
      {pairings.length === 0 && <small>Choose the model and the new records first.</small>}
      {stalePairs.length > 0 && (
        <p className="lacking">
          These pairs fit no longer: {stalePairs.join("; ")}.{" "}
          <button type="button" className="link" onClick={dropStalePairs}>
            Clear them
          </button>
        </p>
      )}
      {pairings.map(({ input, isLacking, control }) => (
        <label key={input.name} className={isLacking ? "lacking" : undefined}>
          <span>{input.name}</span>
          {control}
        </label>
      ))}
    </div>
  );
}
