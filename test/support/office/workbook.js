// What Excel itself does with the commands that reach it.
// A plain script, so that a page and Node can both run it. The workbook is plain data, for tests to look at.
globalThis.fakeWorkbook = (book, fail) => {
  const invalid = (why) => fail("InvalidArgument", why);
  const MISFIT = "The number of rows or columns in the input array doesn't match the size or dimensions of the range.";
  const letters = (at) => (at < 26 ? "" : letters(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));
  const addressOf = (row, column) => letters(column) + (row + 1);
  const count = (length) => Array.from({ length }, (_, at) => at);

  function parse(address) {
    const [from, to = from] = address
      .split(":")
      .map((corner) => /^([A-Z]{1,3})(\d*)$/.exec(corner) ?? invalid(address));
    const column = ([, name]) => name.split("").reduce((at, sign) => at * 26 + sign.charCodeAt(0) - 64, 0) - 1;
    return { top: (from[2] || 1) - 1, left: column(from), bottom: (to[2] || 2 ** 20) - 1, right: column(to) };
  }
  const meets = (a, b) => a.top <= b.bottom && a.bottom >= b.top && a.left <= b.right && a.right >= b.left;
  const hull = (a, b) => ({
    top: Math.min(a.top, b.top),
    left: Math.min(a.left, b.left),
    bottom: Math.max(a.bottom, b.bottom),
    right: Math.max(a.right, b.right),
  });
  const newId = () => `{${(book.lastId = (book.lastId ?? 0) + 1)}}`;
  const holds = (cell) => (cell?.value ?? "") !== "" || cell?.formula !== undefined;

  /** A string is read as if it were typed. */
  function enter(entry, format) {
    if (typeof entry !== "string") return { value: entry };
    if (entry.length > 32_768) invalid("A cell holds 32,767 characters.");
    if (entry.startsWith("'")) return { value: entry.slice(1) };
    if (entry.trim() !== "" && !Number.isNaN(Number(entry)) && format !== "@") return { value: Number(entry) };
    if (/^[=+-]/.test(entry)) return { formula: entry, value: "#NAME?", isError: true };
    if (/^#(N\/A|[A-Z/0]+[!?])$/.test(entry)) return { value: entry, isError: true };
    if (/^(true|false)$/i.test(entry)) return { value: entry.length === 4 };
    return /^\d+[-/]\d+([-/]\d+)?$/.test(entry) ? { value: 45_000, format: "m/d/yyyy" } : { value: entry };
  }

  function typeOf(cell) {
    if (!holds(cell)) return "Empty";
    return cell.isError ? "Error" : { string: "String", number: "Double", boolean: "Boolean" }[typeof cell.value];
  }

  function range(sheet, area) {
    const { top, left, bottom, right } = area;
    if (!(top >= 0 && left >= 0 && bottom >= top && right >= left && bottom < 2 ** 20 && right < 2 ** 14))
      invalid("The range is not on the sheet.");
    const [rowCount, columnCount] = [bottom - top + 1, right - left + 1];
    const address = `${addressOf(top, left)}:${addressOf(bottom, right)}`;
    const read = (part) => {
      if (rowCount * columnCount > 5_000_000) fail("RangeExceedsLimit", address);
      return count(rowCount).map((row) =>
        count(columnCount).map((at) => part(sheet.cells[addressOf(top + row, left + at)])),
      );
    };
    const write = (rows, changed) => {
      if (sheet.isProtected) fail("AccessDenied", "The sheet is protected.");
      if (rows.length !== rowCount || rows.some((row) => !Array.isArray(row) || row.length !== columnCount))
        invalid(MISFIT);
      for (const [down, row] of rows.entries()) {
        for (const [across, entry] of row.entries()) {
          const at = addressOf(top + down, left + across);
          if (entry !== null && !sheet.deaf?.includes(at)) sheet.cells[at] = changed(sheet.cells[at] ?? {}, entry);
        }
      }
    };
    const setEntries = (rows) => write(rows, ({ format }, entry) => ({ format, ...enter(entry, format) }));
    const filled = () =>
      Object.keys(sheet.cells)
        .filter((at) => holds(sheet.cells[at]))
        .map(parse);
    const hidden = () => count(rowCount).map((row) => sheet.hiddenRows?.includes(top + row + 1) ?? false);
    return {
      area,
      rowIndex: top,
      columnIndex: left,
      rowCount,
      columnCount,
      top: top * 15,
      reference: `${sheet.name}!${address}`,
      get values() {
        return read((cell) => cell?.value ?? "");
      },
      set values(rows) {
        setEntries(rows);
      },
      get formulas() {
        return read((cell) => cell?.formula ?? cell?.value ?? "");
      },
      set formulas(rows) {
        setEntries(rows);
      },
      get numberFormat() {
        return read((cell) => cell?.format ?? "General");
      },
      set numberFormat(rows) {
        write(rows, (cell, format) => ({ ...cell, format }));
      },
      get valueTypes() {
        return read(typeOf);
      },
      get hasSpill() {
        return read((cell) => cell?.isSpilled)
          .flat()
          .every(Boolean);
      },
      get rowHidden() {
        return new Set(hidden()).size > 1 ? null : hidden()[0];
      },
      set hyperlink({ documentReference }) {
        (sheet.links ??= {})[addressOf(top, left)] = documentReference;
      },
      get format() {
        return ((sheet.formats ??= {})[address] ??= {});
      },
      getRowProperties: () => hidden().map((rowHidden) => ({ rowHidden })),
      // With these three, office.js writes a large array in parts.
      _ValidateArraySize: (rows, columns) => (rows === rowCount && columns === columnCount) || invalid(MISFIT),
      getRow: (row) => range(sheet, { ...area, top: top + row, bottom: top + row }),
      getBoundingRect: (other) => range(sheet, hull(area, other.area)),
      merge: () => void (sheet.merges ??= []).push(address),
      select: () => void (book.selection = { sheet: sheet.name, address }),
      copyFrom: (_, what) => (what === "Formats" ? undefined : invalid("Only formats can be copied here.")),
      getUsedRangeOrNullObject() {
        const inside = filled().filter((cell) => meets(cell, area));
        return inside.length > 0 ? range(sheet, inside.reduce(hull)) : null;
      },
      getSurroundingRegion() {
        let region = { top, left, bottom: top, right: left };
        for (let before, cells = filled(); JSON.stringify(region) !== before;) {
          before = JSON.stringify(region);
          for (const cell of cells) {
            const around = { top: cell.top - 1, left: cell.left - 1, bottom: cell.top + 1, right: cell.left + 1 };
            if (meets(around, region)) region = hull(region, cell);
          }
        }
        return range(sheet, region);
      },
      getMergedAreasOrNullObject() {
        const items = (sheet.merges ?? []).map(parse).filter((one) => meets(one, area));
        if (items.length > 512) fail("GeneralException", "There are more than 512 merged areas.");
        return items.length > 0
          ? { areaCount: items.length, areas: { items: items.map((one) => range(sheet, one)) } }
          : null;
      },
    };
  }

  /** Methods are not enumerable, so that the workbook stays plain data. */
  function withMethods(data, methods) {
    for (const [name, value] of Object.entries(methods))
      Object.defineProperty(data, name, { value, configurable: true });
    return data;
  }

  function addChart(sheet, type, source) {
    const items = [];
    const add = (name) => {
      if (name.length > 255 || name.startsWith("=")) invalid(`A series cannot be named ${name}.`);
      const series = withMethods(
        { name },
        {
          setValues: ({ reference }) => void (series.y = reference),
          setXAxisValues: ({ reference }) => void (series.x = reference),
          delete: () => void items.splice(items.indexOf(series), 1),
        },
      );
      return (items.push(series), series);
    };
    add("Series1").setValues(source);
    const chart = { id: newId(), type, series: withMethods({ items }, { add }) };
    return ((sheet.drawn ??= []).push(chart), chart);
  }

  const worksheet = (sheet) => ({
    id: sheet.id,
    name: sheet.name,
    visibility: sheet.visibility ?? "Visible",
    protection: { protected: sheet.isProtected ?? false },
    set gridlines(shows) {
      sheet.showsGridlines = shows;
    },
    getRange: (address) => range(sheet, parse(address)),
    getRangeByIndexes: (top, left, rows, columns) =>
      range(sheet, { top, left, bottom: top + rows - 1, right: left + columns - 1 }),
    getUsedRangeOrNullObject: () => range(sheet, parse("A:XFD")).getUsedRangeOrNullObject(),
    activate: () => void (book.selection = { sheet: sheet.name, address: "A1" }),
    delete: () => void book.sheets.splice(book.sheets.indexOf(sheet), 1),
    freezePanes: { freezeRows: (rows) => void (sheet.frozenRows = rows) },
    autoFilter: { apply: (address) => void (parse(address), (sheet.filter = address)) },
    charts: {
      add: (type, source) => addChart(sheet, type, source),
      getItem: (key) => sheet.drawn.find(({ id }) => id === key),
    },
    shapes: {
      addImage(base64) {
        if (!base64.startsWith("iVBORw0KGgo")) invalid("A picture must be a PNG in Base64.");
        return ((sheet.drawn ??= []).push({ type: "picture" }), sheet.drawn.at(-1));
      },
    },
  });

  const find = (key) => book.sheets.find(({ id, name }) => id === key || name.toLowerCase() === key.toLowerCase());
  const worksheets = {
    get items() {
      return book.sheets.map(worksheet);
    },
    getItem: (key) => worksheet(find(key) ?? fail("ItemNotFound", key)),
    getItemOrNullObject: (key) => (find(key) ? worksheet(find(key)) : null),
    getActiveWorksheet: () => worksheet(find(book.selection.sheet) ?? book.sheets[0]),
    add(name) {
      if (book.isProtected) fail("AccessDenied", "The workbook's structure is protected.");
      if (!/^[^\\/?*[\]:]{1,31}$/.test(name) || /^'|'$|^history$/i.test(name))
        invalid(`A sheet cannot be named ${name}.`);
      if (find(name)) fail("ItemAlreadyExists", name);
      book.sheets.push({ id: newId(), name, cells: {} });
      return worksheet(book.sheets.at(-1));
    },
  };

  return {
    name: book.name,
    worksheets,
    functions: {
      date: (year, month, day) => ({
        value: Date.UTC(year, month - 1, day) / 864e5 + (book.from1904 ? 24_107 : 25_569),
      }),
    },
    get tables() {
      const tableOf = (sheet) => (table) => ({
        showHeaders: true,
        showTotals: false,
        ...table,
        worksheet: worksheet(sheet),
        getRange: () => range(sheet, parse(table.address)),
      });
      return { items: book.sheets.flatMap((sheet) => (sheet.tables ?? []).map(tableOf(sheet))) };
    },
    getSelectedRange() {
      if (book.selection.address.includes(",")) fail("InvalidSelection", "Several areas are selected.");
      return worksheets.getActiveWorksheet().getRange(book.selection.address);
    },
  };
};
