import { type ReactNode, useState } from "react";
import { foldName } from "../../base/names.ts";
import { capitalized } from "../../base/words.ts";
import { allMethods, groupOf } from "../../methods/catalogue.ts";
import type { Method } from "../../pipeline/method.ts";
import { startStep } from "../project/starting.ts";
import { host } from "../project/host.ts";
import { Tabs } from "../widgets/tabs.tsx";

/** In workflow order. Groups that are not listed here come last. */
const ORDER = [
  "Shape",
  "Sample",
  "Explore",
  "Transform",
  "Cluster",
  "Partition",
  "Forecast",
  "Classify",
  "Predict",
  "Associate",
  "Score",
];

const tabOf = (method: Method): string => (method.command === "inspect" ? "Explore" : capitalized(groupOf(method)));
const TABS = [...new Set([...ORDER, ...allMethods.map(tabOf)])];

/** Every word must be there. Those found by their names come first. */
function methodsMatching(search: string): Method[] {
  const words = foldName(search).split(" ");
  const holdsAll = (text: string): boolean => words.every((word) => foldName(text).includes(word));
  const named = allMethods.filter(({ title, command }) => holdsAll(`${title} ${command}`));
  return [
    ...new Set([
      ...named,
      ...allMethods.filter(({ title, command, purpose, keywords = "" }) =>
        holdsAll(`${title} ${command} ${purpose} ${keywords}`),
      ),
    ]),
  ];
}

export function Ribbon({ open }: { open: Method | undefined }): ReactNode {
  const [tab, setTab] = useState(TABS.find((name) => name === host.firstGroup) ?? (open ? tabOf(open) : "Explore"));
  const [search, setSearch] = useState("");
  const isSearching = search.trim() !== "";
  const methods = isSearching ? methodsMatching(search) : allMethods.filter((method) => tabOf(method) === tab);
  const start = (method: Method): void => {
    startStep(method);
    setSearch("");
    setTab(tabOf(method));
    // Keyboard users go on in the form.
    requestAnimationFrame(() => document.getElementById("step-from")?.focus());
  };
  return (
    <nav className="ribbon" aria-label="Methods">
      <div className="ribbon-head">
        <Tabs
          label="Groups of methods"
          names={TABS}
          chosen={tab}
          panelId="methods"
          onChoose={(name) => (setSearch(""), setTab(name))}
        />
        <input
          type="search"
          aria-label="Find a method"
          placeholder="Find a method"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          onKeyDown={({ key }) => key === "Enter" && isSearching && methods.length > 0 && start(methods[0])}
        />
      </div>
      <div id="methods" role="tabpanel" aria-label={isSearching ? "Methods found" : tab} className="methods">
        {methods.map((method) => (
          <button
            key={method.command}
            type="button"
            title={method.purpose}
            aria-current={method === open}
            onClick={() => start(method)}
          >
            {isSearching && <small>{tabOf(method)}: </small>}
            {method.title}
          </button>
        ))}
        {methods.length === 0 && <p role="status">No method has those words.</p>}
      </div>
    </nav>
  );
}
