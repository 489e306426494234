import { join } from "node:path";
import { expect, test } from "vitest";
import { groupBy } from "../../src/base/arrays.ts";
import { splitNamedFormula } from "../../src/expression/formula/named.ts";
import { allMethods } from "../../src/methods/catalogue.ts";
import { timeOption } from "../../src/learning/in-order.ts";
import { saveModel, writeTable } from "../../src/node/index.ts";
import { cases, resolved } from "../contract/cases.ts";
import { proposedValues } from "../../src/workbench/project/proposals.ts";
import { scratch, sheetminer } from "../support/command.ts";
import { expectClose } from "../support/reports.ts";
import { button, chooseFile, downloaded, field, fromMenu, labelled, openWorkbench, runForm } from "./workbench.ts";

const choosePairs =
  (noun, left, setRight) =>
  async (control, [pair]) => {
    const [column, other] = pair.split("=");
    await labelled(control, `${noun} 1: ${left}`).selectOption(column);
    await setRight(control, other);
  };

async function typeFormulas(control, entries, noun) {
  for (const [at, entry] of entries.entries()) {
    const { name, formula } = splitNamedFormula(entry);
    if (at > 0) await button(control, `Add a ${noun.toLowerCase()}`).click();
    if (noun === "Summary") await labelled(control, `Summary ${at + 1}: statistic`).selectOption("A formula");
    await labelled(control, `${noun} ${at + 1}: name`).fill(name);
    await labelled(control, `${noun} ${at + 1}: formula`).fill(formula);
  }
}

/** The options that have controls of their own. */
const OWN_CONTROLS = {
  "shape columns rename": choosePairs("Rename", "column", (control, name) =>
    labelled(control, "Rename 1: new name").fill(name),
  ),
  "shape join on": choosePairs("Key", "column of this table", (control, name) =>
    labelled(control, "Key 1: column of the second table").selectOption(name),
  ),
  "shape compute column": (control, entries) => typeFormulas(control, entries, "Column"),
  "shape group column": (control, entries) => typeFormulas(control, entries, "Summary"),
  async "shape filter where"(control, formula) {
    await button(control.locator(".."), "Write it as a formula").click();
    await labelled(control, "Formula of the filter").fill(formula);
  },
};

/** Sets an option as a person would, through whatever control the form gave it. */
async function fillIn(page, cwd, key, option, value) {
  const control = field(page, key);
  for (const fold of await page.locator("details:not([open])", { has: control }).locator("summary").all())
    await fold.click();
  const { kind } = option.value;
  if (kind === "model" || kind === "table") {
    const path = join(cwd, kind === "model" ? `${key}.json` : `${key}.csv`);
    await (kind === "model" ? saveModel : writeTable)(path, value);
    await chooseFile(page, control.locator("..").getByRole("button", { name: /^File for/ }), path);
    return control.locator("option:checked", { hasText: key }).waitFor({ state: "attached" });
  }
  if (kind === "columns" && (await control.locator("select").count()) > 0) {
    for (const [at, name] of value.entries()) {
      if (at > 0) await button(control, /^Add a/).click();
      await control.locator(".line").nth(at).locator("select").first().selectOption(name);
    }
  } else if (kind === "columns") {
    for (const name of value) await control.locator(`input[value="${name}"]`).check();
  } else if (kind === "list") {
    for (const [at, entry] of [value].flat().entries()) {
      if (at > 0) await button(control, "Add another").click();
      await control.locator("input").nth(at).fill(String(entry));
    }
  } else if (kind === "switch") await control.setChecked(value !== (option.default ?? false));
  else if (kind === "column" || option.value.choices) await control.selectOption(value);
  else await control.fill(String(value));
}

/** Every number and text of the sections, in order. */
function contentOf({ sections }) {
  const leaves = (value) =>
    typeof value === "object" && value !== null ? Object.values(value).flatMap(leaves) : [value];
  return leaves(sections);
}

async function expectSameNumbers(page, one) {
  const [cwd, method] = [scratch(), allMethods.find(({ command }) => command === one.command)];
  const given = await resolved(one.options);
  const options = { ...proposedValues(method.options), ...given };
  await writeTable(join(cwd, "data.csv"), await one.table());
  await fromMenu(page, "Project", "New or recent project");
  await chooseFile(page, button(page.getByRole("main"), "Open a file…"), join(cwd, "data.csv"));
  await page.getByLabel("Find a method").fill(method.command);
  await page.locator("#methods").getByTitle(method.purpose, { exact: true }).click();
  await page.locator("#step-from").selectOption("data");
  // The form proposes a split, where these tables bring their own partition.
  if ("split" in method.options && !("split" in options) && (await field(page, "split").inputValue()))
    await field(page, "split").fill("");
  if (method.options.time === timeOption) {
    // It proposes their column of dates too.
    await expect.poll(() => field(page, "time").inputValue(), { timeout: 90_000 }).not.toBe("");
    await field(page, "time").selectOption("");
  }
  for (const [key, value] of Object.entries(given)) {
    const own = OWN_CONTROLS[`${method.command} ${key}`];
    await (own ? own(field(page, key), value) : fillIn(page, cwd, key, method.options[key], value));
  }
  await runForm(page);

  const shown = JSON.parse((await downloaded(page, "Download", "Report as JSON")).bytes);
  const wanted = await method.execute(await one.table(), options);
  expect(String(Object.entries(shown.options))).toBe(String(Object.entries(wanted.report.options)));

  await button(page, "Copy command").click();
  await page.getByText(`Copied: sheetminer ${method.command} `).waitFor();
  const line = await page.evaluate("navigator.clipboard.readText()");
  const { stdout, stderr } = sheetminer(`${line.replace(/^sheetminer /, "")} --json`, { cwd });
  expect(stdout, stderr).not.toBe("");
  // The browser's exp and pow may differ from Node's in the last digit, and a search can magnify that.
  expectClose(contentOf(shown), contentOf(JSON.parse(stdout)), 1e-5, 1e-7);
}

// A page for each group, since opening one takes longer than most methods do.
test.each([...groupBy(cases, ({ command }) => command.split(" ")[0])])(
  "every method of %s gives the command line's numbers through its form",
  async (_, group) => {
    const page = await openWorkbench();
    for (const one of group) {
      await expectSameNumbers(page, one).catch((cause) => {
        throw new Error(one.command, { cause });
      });
    }
  },
  600_000,
);
