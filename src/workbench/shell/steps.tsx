import type { ReactNode } from "react";
import { listed } from "../../base/words.ts";
import type { Step } from "../../recipes/recipe.ts";
import { linksOf } from "../../recipes/steps.ts";
import { refusedKeys } from "../engine/use-view.ts";
import { keyOf } from "../engine/work.ts";
import { current, select } from "../project/current.ts";
import { isRunning, removeStep, runAll, runs } from "../project/editing.ts";
import { isShapeStep, titleOf } from "../project/methods.ts";
import { openFiles } from "../project/opening.ts";
import { findStep, listedSteps, type Project } from "../project/project.ts";
import { host } from "../project/host.ts";
import { useStore } from "../browser/store.ts";
import { chooseFile } from "../browser/transfer.ts";

function noteOn(project: Project, step: Step, refused: ReadonlySet<string>): ReactNode {
  if (!findStep(project, step.id)) return "not run yet";
  if (project.drafts.some(({ id }) => id === step.id)) return "edited, not run";
  if (refused.has(keyOf({ work: project, stepId: step.id }))) return <span className="fault">cannot run</span>;
  if (!("method" in step)) return "input" in step ? "data" : "model";
  const numberOf = (id: string): string => String(project.recipe.steps.findIndex((one) => one.id === id) + 1);
  const subject =
    !isShapeStep(step) && [step.options.target, step.options.value].find((name) => typeof name === "string");
  const second = isShapeStep(step) ? linksOf(step).map(({ id }) => numberOf(id)) : [];
  return [subject, step.from !== undefined && `from ${listed([numberOf(step.from), ...second])}`]
    .filter(Boolean)
    .join(", ");
}

/** The recipe. */
export function Steps(): ReactNode {
  const [project, running, refused] = [useStore(current), useStore(runs), useStore(refusedKeys)];
  return (
    <nav className="steps" aria-labelledby="steps-title">
      <h2 id="steps-title">Steps</h2>
      <ol>
        {listedSteps(project).map((step, at) => (
          <li key={step.id}>
            <button
              type="button"
              className="step"
              aria-current={step.id === project.selected ? "step" : undefined}
              onClick={() => select(step.id)}
            >
              <span className="number">{at + 1}</span>
              <span className="title">{titleOf(step)}</span>
              <small>{isRunning(running, step.id) ? "running…" : noteOn(project, step, refused)}</small>
            </button>
            <button
              type="button"
              className="icon"
              aria-label={`Remove step ${at + 1}`}
              title="Remove"
              onClick={() => void removeStep(step.id)}
            >
              ×
            </button>
          </li>
        ))}
      </ol>
      <div className="steps-foot">
        {host.Sources && <host.Sources kind="table" onRead={select} />}
        <button type="button" onClick={() => void chooseFile().then((file) => file && openFiles([file]))}>
          Add data…
        </button>
        <button type="button" onClick={runAll}>
          Run all
        </button>
      </div>
    </nav>
  );
}
