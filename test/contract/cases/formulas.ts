import { example, firstRows } from "../../support/tables.ts";

const table = async () => firstRows(await example("orders"), 60);

export const cases = [
  {
    command: "shape compute",
    table,
    options: {
      column: [
        "Total=[Units]*[Unit price]",
        'Units=IF([Total]>100,1/[Units],"")',
        "Code=LEFT([Product])&MONTH([Date])",
      ],
    },
    changes: { column: { column: ["Total=[Units]"] } },
  },
  {
    command: "shape filter",
    table,
    options: { where: "AND([Units]>1, [Date]>DATE(2000,1,1))" },
    changes: { where: { where: "[Units]>2" } },
  },
];
