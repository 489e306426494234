import type { ReactNode } from "react";
import type { Step } from "../../recipes/recipe.ts";
import { useView } from "../engine/use-view.ts";
import { StepForm } from "../form/step-form.tsx";
import { current } from "../project/current.ts";
import { findMethod, isShapeStep } from "../project/methods.ts";
import { draftOrStep, listedSteps } from "../project/project.ts";
import { Results } from "../results/results.tsx";
import { shapeFieldsOf } from "../shape/fields.ts";
import { Previewing } from "../shape/previewing.tsx";
import { Boundary } from "../widgets/boundary.tsx";
import { Header } from "./header.tsx";
import { Ribbon } from "./ribbon.tsx";
import { Status, StorageWarning } from "./status.tsx";
import { Steps } from "./steps.tsx";
import { useStore } from "../browser/store.ts";
import { Welcome } from "./welcome.tsx";

function OpenStep({ step }: { step: Step }): ReactNode {
  const viewed = useView(useStore(current), step.id);
  return (
    <main className={isShapeStep(step) ? "open-step shaping" : "open-step"}>
      <Previewing key={step.id} step={step}>
        <Boundary>
          <StepForm step={step} viewed={viewed} ownFields={shapeFieldsOf(step)} />
        </Boundary>
        <Results step={step} viewed={viewed} />
      </Previewing>
    </main>
  );
}

export function App(): ReactNode {
  const project = useStore(current);
  const step = draftOrStep(project, project.selected) ?? listedSteps(project).at(-1);
  return (
    <div className="app" key={project.id}>
      <Header hasSteps={step !== undefined} />
      <StorageWarning hasSteps={step !== undefined} />
      {step ? (
        <>
          <Ribbon open={findMethod(step)} />
          <div className="desk">
            <Steps />
            <OpenStep step={step} />
          </div>
        </>
      ) : (
        <Welcome />
      )}
      <Status />
    </div>
  );
}
