import { createContext, type ReactNode, useContext } from "react";
import type { Step } from "../../recipes/recipe.ts";
import { useStore } from "../browser/store.ts";
import type { Preview } from "../engine/preview.ts";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import { keyOf } from "../engine/work.ts";
import { firstProblem } from "../form/problems.ts";
import { current } from "../project/current.ts";
import { isShapeStep } from "../project/methods.ts";
import { withStep } from "../project/project.ts";

const PreviewContext = createContext<Answer<Preview>>({ isStale: false });

/** What the open form would give, if it shapes a table and is filled in. */
export const usePreview = (): Answer<Preview> => useContext(PreviewContext);

/** One preview serves both the form and the pane beside it. */
export function Previewing({ step, children }: { step: Step; children: ReactNode }): ReactNode {
  const project = useStore(current);
  const isReady = isShapeStep(step) && !firstProblem(step);
  const request = isReady ? { work: withStep(project, step), stepId: step.id } : undefined;
  const answer = useAnswer("preview", request, request && keyOf(request));
  return <PreviewContext value={answer}>{children}</PreviewContext>;
}
