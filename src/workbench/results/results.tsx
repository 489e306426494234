import { type ReactNode, useState } from "react";
import { Refusal } from "../../base/problems.ts";
import type { Step } from "../../recipes/recipe.ts";
import { leadingTo } from "../../recipes/steps.ts";
import { useStore } from "../browser/store.ts";
import { explain, isCancelling } from "../browser/tasks.ts";
import type { Viewed } from "../engine/use-view.ts";
import type { StepView } from "../engine/views.ts";
import type { StepRequest } from "../engine/work.ts";
import { Board } from "../explorer/board.tsx";
import { FixButton } from "../form/warnings.tsx";
import { Worded } from "../form/worded.tsx";
import { copyCommands } from "../project/commands.ts";
import { current } from "../project/current.ts";
import { failure } from "../project/editing.ts";
import { host } from "../project/host.ts";
import { formOf, isChartStep, isLive, isShapeStep, makesTable } from "../project/methods.ts";
import { findStep, stepInWords } from "../project/project.ts";
import { download, downloadExport } from "../project/saving.ts";
import { usePreview } from "../shape/previewing.tsx";
import { Boundary } from "../widgets/boundary.tsx";
import { Menu } from "../widgets/menu.tsx";
import { Tabs } from "../widgets/tabs.tsx";
import { DataView } from "./data-view.tsx";
import { PreviewView } from "./preview.tsx";
import { ReportView } from "./report-view.tsx";
import { SqlDialog } from "./sql-dialog.tsx";
import { Unrun } from "./unrun.tsx";

const EXPORT_LABELS = { formula: "Model as Excel formulas", sql: "Model as SQL…", pmml: "Model as PMML" };

function Outcome({ step, view, request }: { step: Step; view: StepView; request: StepRequest }): ReactNode {
  const tabs =
    "input" in step || isShapeStep(step)
      ? ["Data", "Report"]
      : view.table && makesTable(step)
        ? ["Report", "Data"]
        : isChartStep(step)
          ? ["Charts", "Report"]
          : ["Report"];
  const [tab, setTab] = useState(tabs[0]);
  const [asksForSql, setAsksForSql] = useState(false);
  const hasReport = view.sections.length > 0;
  const kinds = [
    ["xlsx", "Report as a workbook", hasReport],
    ["html", "Report as a web page", hasReport],
    ["json", "Report as JSON", hasReport],
    ["csv", "Data as CSV", view.table],
    ["model", "Model", view.model],
  ] as const;
  const downloads = kinds
    .filter(([, , isThere]) => isThere)
    .map(([kind, label]) => ({ label, onChoose: () => download(kind, step.id) }));
  const exports = (view.model?.exports ?? []).map((as) => ({
    label: EXPORT_LABELS[as],
    onChoose: () => (as === "sql" ? setAsksForSql(true) : downloadExport(step.id, { as })),
  }));
  return (
    <>
      {host.ResultActions && <host.ResultActions {...{ step, view, request }} />}
      <div className="results-head">
        <Tabs label="Views of the result" names={tabs} chosen={tab} panelId="result" onChoose={setTab} />
        <div className="actions">
          {hasReport && (
            <button type="button" onClick={() => copyCommands(step.id)}>
              Copy command
            </button>
          )}
          <Menu label="Download" items={[...downloads, ...exports]} />
        </div>
      </div>
      {asksForSql && <SqlDialog stepId={step.id} onClose={() => setAsksForSql(false)} />}
      <div id="result" role="tabpanel" aria-label={tab} className="result">
        {tab === "Charts" && "method" in step ? (
          <Board step={step} view={view} />
        ) : tab === "Data" && view.table ? (
          <DataView {...{ step, view, request }} table={view.table} />
        ) : (
          <ReportView {...{ step, view, request }} />
        )}
      </div>
    </>
  );
}

function Problem({ step, error, retry }: { step: Step; error: unknown; retry?: () => void }): ReactNode {
  return (
    <p className="problem" role="alert">
      {isCancelling(error) ? "Cancelled." : <Worded text={explain(error)} step={step} />}{" "}
      {error instanceof Refusal && error.fix && <FixButton step={step} fix={error.fix} />}{" "}
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </p>
  );
}

/** A result rests on the earlier steps as they were last run. */
function EditedBefore({ step }: { step: Step }): ReactNode {
  const project = useStore(current);
  const edited = leadingTo(project.recipe, step.id).steps.find(
    ({ id }) => id !== step.id && project.drafts.some((draft) => draft.id === id),
  );
  if (!edited) return null;
  return (
    <p className="stale">
      {stepInWords(project, edited.id)} has changes that have not been run, and this result is without them. Choose Run
      all to apply them.
    </p>
  );
}

/** The pane beside the form. `step` is as its form shows it, which may be ahead of the result. */
export function Results({ step, viewed }: { step: Step; viewed: Viewed }): ReactNode {
  const [project, failed] = [useStore(current), useStore(failure)];
  const { view, request, error, isBusy, retry } = viewed;
  const ran = findStep(project, step.id);
  const refused = failed?.step === step ? failed.error : undefined;
  const preview = usePreview();
  // A form that is still blank has nothing to be blamed for.
  const hasPreview =
    preview.reply !== undefined || (preview.error !== undefined && Object.keys(formOf(step).values).length > 0);
  if (ran !== step && hasPreview)
    return (
      <section className="results" aria-label="Results">
        {refused !== undefined && <Problem step={step} error={refused} />}
        <PreviewView step={step} answer={preview} isRefused={refused !== undefined} />
      </section>
    );
  return (
    <section className="results" aria-label="Results" aria-busy={isBusy}>
      {refused !== undefined && <Problem step={step} error={refused} />}
      {error !== undefined && refused === undefined && <Problem {...{ step, error, retry }} />}
      {view && ran !== step && !isLive(step) && (
        <p className="stale">This is the last run. Choose Run to apply your changes.</p>
      )}
      {view && ran && <EditedBefore step={ran} />}
      {view && request && ran && (
        <Boundary key={step.id}>
          <Outcome step={ran} view={view} request={request} />
        </Boundary>
      )}
      {!ran && <Unrun step={step} />}
    </section>
  );
}
