import type { ReactNode } from "react";
import type { Text } from "../../base/message.ts";
import type { Option } from "../../options/option.ts";
import { labelOf } from "../project/methods.ts";
import { helpOf } from "../project/wording.ts";
import { ColumnChecklist, ColumnChoice } from "./column-controls.tsx";
import { EntryList } from "./list-control.tsx";
import { Matching } from "./matching.tsx";
import { faultOf } from "./problems.ts";
import { type ControlProps, fieldId, textOf, useScope } from "./scope.ts";
import { Checkbox, Choice, SheetChoice, TextBox } from "./simple-controls.tsx";
import { StepChoice } from "./step-choice.tsx";
import { TermList } from "./terms-control.tsx";
import { StepList } from "./step-list.tsx";
import { Worded } from "./worded.tsx";

function Link({ option, label, value, onChange, attributes }: ControlProps): ReactNode {
  const kind = option.value.kind === "model" ? "model" : "table";
  return (
    <StepChoice
      {...{ kind, label, onChange, attributes }}
      chosen={textOf(value)}
      isRequired={option.need === "required"}
    />
  );
}

/** The type of an option's value decides its control. */
function controlFor({
  value: { kind, choices, keyedBy, areProducts, isRepeated },
  need,
}: Option): (props: ControlProps) => ReactNode {
  switch (kind) {
    case "switch":
      return need === "optional" ? Choice : Checkbox;
    case "single":
      return choices ? Choice : TextBox;
    case "list":
      if (areProducts) return TermList;
      return keyedBy === "input" ? Matching : EntryList;
    case "column":
      return ColumnChoice;
    case "columns":
      return ColumnChecklist;
    case "table":
    case "model":
      return isRepeated ? StepList : Link;
  }
}

/** A field that does better than its option's type alone would give. It is never folded away. */
export interface OwnField extends Pick<ControlProps, "choiceLabels"> {
  /** It draws a group of controls. */
  readonly Control?: (props: ControlProps) => ReactNode;
  /** In place of help that speaks of how the value is typed. */
  readonly help?: string;
  /** The control marks the mistakes that a run would refuse with this code. */
  readonly marks?: string;
}

/** By the option's key, in the order of the form. Null for an option that another's control sets. */
export type OwnFields = Readonly<Record<string, OwnField | null>>;

interface Props extends Pick<ControlProps, "name" | "option" | "value" | "onChange"> {
  /** Why the last run refused it. */
  readonly refusal?: Text;
  readonly own?: OwnField;
}

export function Field({ refusal, own, ...props }: Props): ReactNode {
  const { name, option, value } = props;
  const { step } = useScope();
  const [id, label, Control] = [
    fieldId(name),
    labelOf(name, option),
    own?.Control ?? (name === "sheet" ? SheetChoice : controlFor(option)),
  ];
  const fault = faultOf(option, value) ?? refusal;
  const attributes = { id, "aria-describedby": `${id}-fault ${id}-help`, "aria-invalid": fault !== undefined };
  const isGroup =
    own?.Control !== undefined ||
    Control === StepList ||
    option.value.kind === "columns" ||
    option.value.kind === "list";
  return (
    <div className={Control === Checkbox ? "field switch" : "field"}>
      {isGroup ? <span className="label">{label}</span> : <label htmlFor={id}>{label}</label>}
      <Control {...props} label={label} choiceLabels={own?.choiceLabels} attributes={attributes} />
      <p id={`${id}-fault`} className="fault" role="alert">
        {fault && <Worded text={fault} step={step} />}
      </p>
      <p id={`${id}-help`} className="help">
        <Worded text={own?.help ?? helpOf(option, step)} step={step} isQuiet />
      </p>
    </div>
  );
}
