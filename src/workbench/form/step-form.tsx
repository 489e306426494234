import { type ReactNode, useEffect, useEffectEvent } from "react";
import { groupBy } from "../../base/arrays.ts";
import { detailOf, Refusal } from "../../base/problems.ts";
import type { Option } from "../../options/option.ts";
import { applies } from "../../options/resolve.ts";
import { fileOf, type Step } from "../../recipes/recipe.ts";
import { useStore } from "../browser/store.ts";
import { useView, type Viewed } from "../engine/use-view.ts";
import { current, select } from "../project/current.ts";
import { editDraft, failure, runDraft, withField } from "../project/editing.ts";
import { host } from "../project/host.ts";
import { findMethod, formOf, isLive, titleOf } from "../project/methods.ts";
import { replaceFile } from "../project/replacing.ts";
import { draftOrStep, findStep } from "../project/project.ts";
import { withSource } from "../project/starting.ts";
import { Field, type OwnFields } from "./field.tsx";
import { firstProblem } from "./problems.ts";
import { focusField, type FormScope, ScopeContext } from "./scope.ts";
import { StepChoice } from "./step-choice.tsx";
import { twoClassesFor, withProposedSuccess } from "./success.ts";

/** How long typing must pause before a live step is run again. */
const TYPING_PAUSE = 350;

type OptionEntry = readonly [string, Option];

/** A list of columns goes last among the main options, where it pushes no other out of view. */
const isTall = ([, { value, need }]: OptionEntry): boolean => value.kind === "columns" && need !== "required";

function placeOf(entry: OptionEntry, ownFields: OwnFields | undefined): number {
  if (!ownFields) return Number(isTall(entry));
  const keys = Object.keys(ownFields);
  return keys.includes(entry[0]) ? keys.indexOf(entry[0]) : keys.length;
}

/** The options to show: those that apply, and any others that have a value. */
function entriesShown({ step, source }: FormScope): OptionEntry[] {
  const { options, values } = formOf(step);
  const resolved = Object.fromEntries(
    Object.entries(options).map(([key, option]) => [key, values[key] ?? option.default]),
  );
  const lacksSheets = source !== undefined && source.sheet === undefined;
  return Object.entries(options).filter(
    ([key, option]) => (applies(option, resolved) && !(key === "sheet" && lacksSheets)) || values[key] !== undefined,
  );
}

interface Props {
  readonly step: Step;
  readonly viewed: Viewed;
  readonly ownFields?: OwnFields;
}

/** Any step's form, made from the declarations of its options. */
export function StepForm({ step, viewed: { view, error: viewError }, ownFields }: Props): ReactNode {
  const [project, failed] = [useStore(current), useStore(failure)];
  const { view: input } = useView(project, "method" in step ? step.from : undefined);
  const [method, { values }] = [findMethod(step), formOf(step)];
  const scope = { step, columns: (method ? input : view)?.columns ?? [], source: method ? undefined : view?.source };
  const isEdited = step !== findStep(project, step.id);
  const refused = failed?.step === step ? failed.error : isEdited ? undefined : viewError;
  const refusal = refused instanceof Refusal ? refused : undefined;
  // Edits the latest state, since a file dialog may return long after this render.
  const edit = (changed: (latest: Step) => Step): void =>
    editDraft(changed(draftOrStep(current.get(), step.id) ?? step));

  const runIfReady = useEffectEvent(() => !firstProblem(step) && void runDraft(step));
  useEffect(() => {
    const timer = isEdited && isLive(step) ? setTimeout(runIfReady, TYPING_PAUSE) : undefined;
    return () => clearTimeout(timer);
  }, [step, isEdited]);
  useEffect(() => {
    if (refusal?.option !== undefined && !isLive(step)) focusField(refusal.option);
  }, [refusal, step]);

  // The button that led here may be gone, and the keyboard focus with it.
  useEffect(() => {
    if (document.activeElement === document.body) document.getElementById("form-title")?.focus();
  }, []);

  const run = (): void => {
    const error = firstProblem(step);
    if (error) failure.set({ step, error });
    else void runDraft(step);
  };
  const fieldOf = ([key, option]: OptionEntry): ReactNode => (
    <Field
      key={key}
      name={key}
      option={option}
      value={values[key]}
      own={ownFields?.[key] ?? undefined}
      refusal={refusal?.option === key && refusal.code !== ownFields?.[key]?.marks ? detailOf(refusal) : undefined}
      onChange={(value) => edit((latest) => withProposedSuccess(withField(latest, key, value), key, scope.columns))}
    />
  );
  const folds = groupBy(
    entriesShown(scope).filter(([key]) => ownFields?.[key] !== null),
    ([key, option]) =>
      option.isMain || ownFields?.[key] || option.need === "required" || twoClassesFor(step, option, scope.columns)
        ? ""
        : option.group,
  );

  return (
    <ScopeContext value={scope}>
      <form className="form" aria-labelledby="form-title" onSubmit={(event) => (event.preventDefault(), run())}>
        <div className="fields">
          <h2 id="form-title" tabIndex={-1}>
            {method?.title ?? ("input" in step ? "Data" : "Stored model")}
          </h2>
          <p className="purpose">{method ? `${method.purpose}.` : fileOf(step)}</p>
          {"method" in step ? (
            <div className="field">
              <label htmlFor="step-from">Data</label>
              <StepChoice
                kind="table"
                label="Data"
                chosen={step.from ?? ""}
                isRequired={!method?.mayLackInput}
                attributes={{ id: "step-from" }}
                onChange={(from) =>
                  edit((latest) => ("method" in latest ? withSource(current.get(), latest, from) : latest))
                }
              />
            </div>
          ) : (
            <div className="field">
              {host.Sources && (
                <host.Sources kind={"input" in step ? "table" : "model"} replacing={step} onRead={select} />
              )}
              <button type="button" onClick={() => replaceFile(step.id)}>
                Replace file…
              </button>
              <p className="help">The later steps then run on the new file.</p>
            </div>
          )}
          {folds
            .get("")
            ?.toSorted((a, b) => placeOf(a, ownFields) - placeOf(b, ownFields))
            .map(fieldOf)}
          {Array.from(folds, ([group, entries]) => {
            const count = entries.filter(([key]) => values[key] !== undefined).length;
            return (
              group !== "" && (
                <details key={group}>
                  <summary>
                    {group} {count > 0 && <span className="badge">{count} set</span>}
                  </summary>
                  {entries.map(fieldOf)}
                </details>
              )
            );
          })}
          <div className="field name">
            <label htmlFor="step-name">Name of this step</label>
            <input
              id="step-name"
              autoComplete="off"
              value={step.name ?? ""}
              placeholder={titleOf({ ...step, name: undefined })}
              onChange={({ target }) => edit((latest) => ({ ...latest, name: target.value || undefined }))}
            />
          </div>
        </div>
        <div className="form-foot">
          <button className="primary">{isLive(step) ? "Update" : "Run"}</button>
          {isEdited && findStep(project, step.id) && (
            <button type="button" onClick={() => editDraft(findStep(project, step.id) ?? step)}>
              Discard changes
            </button>
          )}
        </div>
      </form>
    </ScopeContext>
  );
}
