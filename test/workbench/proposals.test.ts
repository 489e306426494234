import { expect, test } from "vitest";
import { allMethods, methodNamed } from "../../src/methods/catalogue.ts";
import { proposedValues, withoutIdleProposals } from "../../src/workbench/project/proposals.ts";
import { example, warningCodes } from "../support/tables.ts";

test("every proposal is a value that its option takes, and not the default", () => {
  const proposals = allMethods.flatMap(({ options }) => Object.values(options).filter((one) => "proposed" in one));
  expect(proposals.length).toBeGreaterThan(0);
  for (const { value, proposed, default: usual } of proposals) expect(value.schema.parse(proposed)).not.toBe(usual);
});

test("the proposals for nearest neighbours do far better than the textbook's defaults", async () => {
  const [{ execute, options }, wine] = [methodNamed("classify knn"), await example("wine")];
  const run = (more) => execute(wine, { target: "Cultivar", split: [60, 40], ...more });
  const [usual, proposed] = [await run({}), await run(proposedValues(options))];
  expect(proposed.metrics.validation.errorRate).toBeLessThan(usual.metrics.validation.errorRate / 3);
  expect(warningCodes(proposed.report)).toEqual([]);
});

test.each([
  ["jaccard", { distance: "jaccard" }],
  [undefined, { normalize: true }],
])("a proposal stays only while it has an effect (distance %s)", (distance, left) => {
  const options = { ...proposedValues(methodNamed("cluster hierarchical").options), distance };
  expect(withoutIdleProposals({ id: "a", method: "cluster hierarchical", options }, "distance").options).toEqual(left);
});
