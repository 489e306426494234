import { expect, test } from "vitest";
import { expectAccessible, field, openRecipe, pickMethod, runForm, section } from "./workbench.ts";

const day = (at) => new Date(Date.UTC(2022, 0, 1 + at)).toISOString().slice(0, 10);
const UNITS = { Desk: 1, Lamp: 7, Sofa: 3 };
const LOG = Array.from({ length: 730 }, (_, at) =>
  Object.entries(UNITS).map(([product, units]) => [day(at), product, units + ((at * at) % 3)].join()),
).flat();

test("a log of orders is forecast by product, and a click in the sorted overview shows that series", async () => {
  const page = await openRecipe([{ id: "data", input: "orders.csv" }], {
    "orders.csv": ["Date,Product,Units", ...LOG].join("\n"),
  });
  await pickMethod(page, "Forecast", "Compare methods");
  await field(page, "value").selectOption("Units");
  await page.getByRole("group", { name: "One series for each" }).getByRole("checkbox", { name: "Product" }).check();
  await field(page, "every").selectOption("month");
  await field(page, "horizon").fill("6 months");
  await runForm(page);

  const overview = section(page, "overview");
  await overview.getByRole("heading", { name: "Desk: Units and its forecast" }).waitFor();
  expect(await overview.locator(".sparkline path").count()).toBe(6);
  for (const _ of ["rising", "falling"]) await overview.getByRole("columnheader", { name: "Next forecast" }).click();
  const first = overview.getByRole("row").nth(1);
  await first.getByText("Lamp").waitFor();
  await first.locator(".sparkline").click();
  await overview.getByRole("heading", { name: "Lamp: Units and its forecast" }).waitFor();
  expect(await section(page, "wide").getByRole("columnheader").allInnerTexts()).toHaveLength(7);
  await expectAccessible(page);
});
