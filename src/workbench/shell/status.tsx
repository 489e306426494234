import { type ReactNode, useEffect } from "react";
import { saveState } from "../project/autosave.ts";
import { saveProject } from "../project/saving.ts";
import { useStore } from "../browser/store.ts";
import { notice, tasks } from "../browser/tasks.ts";
import { Worded } from "../form/worded.tsx";
import { Interim } from "./interim.tsx";

const NOTICE_TIME = 6000;

export function StorageWarning({ hasSteps }: { hasSteps: boolean }): ReactNode {
  const state = useStore(saveState);
  if (state !== "full" && state !== "off") return null;
  return (
    <div className="banner" role="alert">
      This browser’s storage is {state === "full" ? "full" : "off or unavailable"}, so your work will be gone when the
      page closes.
      {hasSteps && (
        <button type="button" onClick={saveProject}>
          Save project to a file
        </button>
      )}
    </div>
  );
}

/** Progress and notices, over the foot of the page. */
export function Status(): ReactNode {
  const [running, message] = [useStore(tasks), useStore(notice)];
  useEffect(() => {
    const isTransient = message && !message.isError && !message.stays && !message.actions?.length;
    const timer = isTransient ? setTimeout(() => notice.set(undefined), NOTICE_TIME) : undefined;
    return () => clearTimeout(timer);
  }, [message]);
  const progress = (running.find((task) => task.progress.interim) ?? running.at(0))?.progress;
  return (
    <aside className="status" aria-label="Status">
      <div role="status">
        {message && (
          <div className={message.isError ? "toast error" : "toast"}>
            <span>
              <Worded text={message.text} />
            </span>
            {message.actions?.map(({ label, onChoose }) => (
              <button key={label} type="button" onClick={onChoose}>
                {label}
              </button>
            ))}
            <button type="button" className="icon" aria-label="Dismiss" onClick={() => notice.set(undefined)}>
              ×
            </button>
          </div>
        )}
      </div>
      {progress && (
        <div className="toast progress">
          <span>{progress.step}</span>
          <progress aria-label={progress.step} value={progress.done ?? undefined} />
          <button type="button" onClick={() => running.forEach(({ cancel }) => cancel.abort())}>
            Cancel
          </button>
          {progress.interim && <Interim table={progress.interim} />}
        </div>
      )}
    </aside>
  );
}
