import { expect, test } from "vitest";
import {
  button,
  expectAccessible,
  field,
  openExample,
  openWorkbench,
  pickMethod,
  runForm,
  section,
} from "./workbench.ts";

test("interactions and powers are chosen from lists, and a penalty draws its path", async () => {
  const page = await openWorkbench();
  await openExample(page, "cars");
  await pickMethod(page, "Predict", "Linear regression");
  await field(page, "target").selectOption("Price");
  for (const key of ["terms", "penalty"])
    await page
      .locator("details", { has: field(page, key) })
      .locator("summary")
      .first()
      .click();
  const choose = (name, label) => page.getByLabel(name, { exact: true }).selectOption({ label });
  await choose("Term 1: column", "Fuel");
  const offered = page.getByLabel("Term 1: times or power").locator("option:not([disabled])");
  expect((await offered.allTextContents()).filter((text) => /squared|Price|Fuel|Age/.test(text))).toEqual(["× Age"]);
  await choose("Term 1: times or power", "× Age");
  await button(field(page, "terms"), "Add another").click();
  await choose("Term 2: column", "Age");
  await choose("Term 2: times or power", "squared");
  await field(page, "penalty").selectOption("lasso");
  await runForm(page);
  expect(await section(page, "coefficients").textContent()).toMatch(/Fuel_Petrol\*Age.*Age\^2/);
  await section(page, "pathChart").locator("svg, canvas").first().waitFor();
  await expectAccessible(page);

  await button(page, "Remove term 1").click();
  await runForm(page);
  await expect.poll(() => section(page, "coefficients").textContent()).not.toContain("*Age");
});
