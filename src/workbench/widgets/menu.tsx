import { type KeyboardEvent, type ReactNode, useEffect, useId, useRef } from "react";

export interface MenuItem {
  readonly label: string;
  readonly onChoose: () => void;
  readonly isDisabled?: boolean;
}

function placeUnder(anchor: Element, menu: HTMLElement | null): void {
  const { bottom, right } = anchor.getBoundingClientRect();
  Object.assign(menu?.style ?? {}, {
    top: `${bottom + 4}px`,
    right: `${Math.max(4, Math.min(innerWidth - 260, innerWidth - right))}px`,
  });
}

function moveAmongItems(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>("button:enabled")];
  const next = items.findIndex((item) => item === event.target) + (event.key === "ArrowDown" ? 1 : -1);
  items.at(next % items.length)?.focus();
}

function Items({ items }: { items: readonly MenuItem[] }): ReactNode {
  return items.map((item) => (
    <button
      key={item.label}
      type="button"
      disabled={item.isDisabled}
      onClick={({ currentTarget }) => (currentTarget.parentElement?.hidePopover(), item.onChoose())}
    >
      {item.label}
    </button>
  ));
}

/** A button that opens a short list of commands. The browser closes it on Escape, or on a click elsewhere. */
export function Menu({ label, items }: { label: string; items: readonly MenuItem[] }): ReactNode {
  const id = useId();
  return (
    <>
      <button
        type="button"
        className="opens-menu"
        popoverTarget={id}
        onClick={({ currentTarget }) => placeUnder(currentTarget, document.getElementById(id))}
      >
        {label}
      </button>
      <div id={id} popover="auto" className="menu" onKeyDown={moveAmongItems}>
        <Items items={items} />
      </div>
    </>
  );
}

interface OpenMenuProps {
  readonly label: string;
  readonly anchor: Element;
  readonly items: readonly MenuItem[];
  readonly onClose: () => void;
}

/** A menu that opens as it is drawn, for an anchor that cannot hold it, such as a cell of the grid. */
export function OpenMenu({ label, anchor, items, onClose }: OpenMenuProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const menu = ref.current;
    if (!menu) return;
    placeUnder(anchor, menu);
    menu.showPopover();
    const overflow = menu.getBoundingClientRect().bottom + 4 - innerHeight;
    if (overflow > 0) menu.style.top = `${Math.max(4, menu.offsetTop - overflow)}px`;
    menu.querySelector<HTMLElement>("button:enabled")?.focus();
  }, [anchor]);
  return (
    <div
      ref={ref}
      popover="auto"
      className="menu"
      role="group"
      aria-label={label}
      onKeyDown={moveAmongItems}
      onToggle={({ newState }) => newState === "closed" && onClose()}
    >
      <Items items={items} />
    </div>
  );
}
