import type { ReactNode } from "react";
import { range } from "../../base/arrays.ts";
import type { InterimTable } from "../../base/task.ts";
import { tableSection } from "../../report/sections.ts";
import { shownColumns } from "../../writers/shown.ts";

/** The results so far, under the progress bar. It is no live region, since it changes too often to be read aloud. */
export function Interim({ table: { title, columns } }: { table: InterimTable }): ReactNode {
  if (!columns[0]?.cells.length) return null;
  const section = tableSection(
    { id: "interim", title },
    columns.map(({ label, numbers = "measure", cells }) => ({ key: label, label, numbers, cells })),
  );
  const shown = shownColumns(section);
  return (
    <div className="scroll interim" tabIndex={0} role="group" aria-label={title}>
      <table>
        <caption>{title}</caption>
        <thead>
          <tr>
            {shown.map(({ label, isNumeric }) => (
              <th key={label} scope="col" className={isNumeric ? "number" : undefined}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {range(section.rowCount).map((row) => (
            <tr key={row}>
              {shown.map(({ label, isNumeric, textAt }) => (
                <td key={label} className={isNumeric ? "number" : undefined}>
                  {textAt(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
