import type { ReactNode } from "react";
import { EXAMPLES } from "../../examples/examples.ts";
import { fileOf } from "../../recipes/recipe.ts";
import { useView } from "../engine/use-view.ts";
import { current } from "../project/current.ts";
import { makesModel, makesTable, sheetsOf, titleOf } from "../project/methods.ts";
import { addChosenFile, addExample, addSheet } from "../project/opening.ts";
import { draftDependents, rootOf } from "../project/project.ts";
import { host } from "../project/host.ts";
import { Menu } from "../widgets/menu.tsx";
import { useStore } from "../browser/store.ts";
import { type ControlProps, useScope } from "./scope.ts";

interface Props {
  readonly kind: "table" | "model";
  readonly label: string;
  readonly chosen: string;
  readonly isRequired: boolean;
  readonly onChange: (id: string | undefined) => void;
  readonly attributes: Partial<ControlProps["attributes"]> & { readonly "aria-label"?: string };
}

/** Picks the step whose table or model another one takes, or adds one from a file or an example. */
export function StepChoice({ kind, label, chosen, isRequired, onChange, attributes }: Props): ReactNode {
  const project = useStore(current);
  const { steps } = project.recipe;
  // A step cannot take what is made from its own result.
  const later = draftDependents(project, useScope().step.id);
  const offered = steps.filter(
    (step) => !later.has(step.id) && (step.id === chosen || (kind === "table" ? makesTable : makesModel)(step)),
  );
  const workbook = [rootOf(project, chosen), ...steps].find((step) => step && "input" in step);
  const [, ...otherSheets] = sheetsOf(useView(project, kind === "table" ? workbook?.id : undefined).view?.source);
  const further = [
    ...otherSheets.map((sheet) => ({
      label: `Sheet: ${sheet}`,
      onChoose: () => workbook && onChange(addSheet(fileOf(workbook) ?? "", sheet)),
    })),
    ...EXAMPLES.map(({ name }) => ({ label: `Example: ${name}`, onChoose: () => onChange(addExample(name)) })),
  ];
  return (
    <div className="entry source">
      <select {...attributes} value={chosen} onChange={({ target }) => onChange(target.value || undefined)}>
        {(!isRequired || chosen === "") && <option value="">{isRequired ? "Choose…" : "(none)"}</option>}
        {offered.map((step) => (
          <option key={step.id} value={step.id}>
            {steps.indexOf(step) + 1}. {titleOf(step)}
          </option>
        ))}
      </select>
      {host.Sources && <host.Sources kind={kind} onRead={onChange} />}
      <button type="button" aria-label={`File for ${label}`} onClick={() => addChosenFile(kind, onChange)}>
        File…
      </button>
      {kind === "table" && (
        <Menu label={otherSheets.length > 0 ? "Another sheet, or an example" : "An example"} items={further} />
      )}
    </div>
  );
}
