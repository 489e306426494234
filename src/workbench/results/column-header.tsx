import type { KeyboardEvent, ReactNode } from "react";
import { roughly } from "../../base/words.ts";
import { COLUMN_TYPES } from "../../table/column.ts";
import type { ColumnProfile } from "../engine/profile.ts";

function Bars({ bars, spread }: ColumnProfile): ReactNode {
  const tallest = Math.max(1, ...bars);
  return (
    <svg
      className="bars"
      viewBox={`0 0 ${Math.max(bars.length, 6) * 10} 20`}
      preserveAspectRatio="none"
      role="img"
      aria-label={`Distribution: ${spread}`}
    >
      {bars.map((count, at) => {
        const height = count === 0 ? 0 : Math.max(1, (20 * count) / tallest);
        return <rect key={at} x={at * 10} y={20 - height} width={9} height={height} />;
      })}
    </svg>
  );
}

interface Props {
  readonly label: string;
  readonly profile: ColumnProfile | undefined;
  readonly direction: "ASC" | "DESC" | undefined;
  readonly tabIndex: number;
  readonly onRetype?: (column: string, type: string) => void;
  readonly onMenu?: (column: ColumnProfile, anchor: HTMLElement) => void;
}

/** The grid would take these keys to sort, or to move to another cell. */
function keepForMenuButton(event: KeyboardEvent<HTMLElement>, hasTypeChoice: boolean): void {
  const { key, altKey, shiftKey } = event;
  const opensAsInExcel = altKey && key === "ArrowDown";
  if (opensAsInExcel) event.currentTarget.click();
  if (opensAsInExcel || key === "Enter" || key === " " || (key === "Tab" && !shiftKey && hasTypeChoice))
    event.stopPropagation();
}

export function ColumnHeader({ label, profile, direction, tabIndex, onRetype, onMenu }: Props): ReactNode {
  return (
    <div className="column-header">
      <div className="column-name">
        <strong title={label}>
          {direction && (direction === "ASC" ? "↑ " : "↓ ")}
          {label}
        </strong>
        {profile && onMenu && (
          <button
            type="button"
            className="icon"
            aria-label={`Filter, sort or change ${label}`}
            title="Filter, sort or change"
            tabIndex={tabIndex}
            onClick={(event) => (event.stopPropagation(), onMenu(profile, event.currentTarget))}
            onKeyDown={(event) => keepForMenuButton(event, onRetype !== undefined)}
          >
            ▾
          </button>
        )}
      </div>
      {profile && (
        <>
          {onRetype ? (
            <select
              aria-label={`Type of ${label}`}
              value={profile.type}
              tabIndex={tabIndex}
              onClick={(event) => event.stopPropagation()}
              onKeyDown={(event) => !/^(ArrowLeft|ArrowRight|Tab)$/.test(event.key) && event.stopPropagation()}
              onChange={({ target }) => onRetype(profile.name, target.value)}
            >
              {COLUMN_TYPES.map((type) => (
                <option key={type}>{type}</option>
              ))}
            </select>
          ) : (
            <small>{profile.type}</small>
          )}
          <Bars {...profile} />
          <small title={profile.spread}>{profile.spread}</small>
          <small className={profile.missing > 0 ? "gaps" : undefined}>
            {profile.missing > 0 ? roughly(profile.missing) : "none"} missing
          </small>
        </>
      )}
    </div>
  );
}
