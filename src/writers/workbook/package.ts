import { Refusal } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { readOptions } from "../../formats/options.ts";
import { damagedFile } from "../../formats/refusals.ts";
import { type ByteSource, bytesSource, collectBytes, type Pieces } from "../../formats/source.ts";
import { decodeBytes, markedEncoding } from "../../formats/text/encoding.ts";
import { atOnce, findWorkbookPart, folderOf, getPart, relationshipsPart } from "../../formats/xlsx/package.ts";
import { readOutline } from "../../formats/xlsx/workbook.ts";
import { escapeXml } from "../../formats/xml/escape.ts";
import { isOn } from "../../formats/xml/scanner.ts";
import { Zip } from "../../formats/zip/read.ts";
import { type ZipPart, zipPieces } from "../../formats/zip/write.ts";
import { resolveOptions } from "../../options/resolve.ts";
import type { Report } from "../../report/report.ts";
import type { CellContext } from "./cells.ts";
import { drawingXml } from "./drawing.ts";
import {
  contentType,
  type PartRelationship,
  linksXml,
  linkXml,
  type Namespaces,
  STRICT,
  TRANSITIONAL,
  XML_START,
} from "./namespaces.ts";
import { reportSheets, type SheetOptions } from "./report-sheets.ts";
import type { SheetBuilder } from "./sheet.ts";
import { Styles } from "./styles.ts";
import { appendChildren, findElement, prefixOf, withPrefix } from "./xml-edit.ts";

const CONTENT_TYPES = "[Content_Types].xml";

/** The parts that are added to a workbook, under names that it does not use. */
class NewParts {
  readonly parts: ZipPart[] = [];
  readonly overrides: string[] = [];
  private readonly zip: Zip;
  private readonly folder: string;
  private readonly names: Namespaces;
  private readonly taken = new Set<string>();

  constructor(zip: Zip, folder: string, names: Namespaces) {
    this.zip = zip;
    this.folder = folder;
    this.names = names;
  }

  /** Returns the part's name relative to the workbook's folder. */
  add(stem: string, type: string, content: Pieces, links: readonly PartRelationship[] = []): string {
    const extension = type === "image/png" ? "png" : "xml";
    const isTaken = (name: string): boolean =>
      this.taken.has(name) || [name, relationshipsPart(name)].some((part) => this.zip.find(part));
    let number = 1;
    while (isTaken(`${this.folder}${stem}${number}.${extension}`)) number++;
    const name = `${this.folder}${stem}${number}.${extension}`;
    this.taken.add(name);
    this.overrides.push(`<Override PartName="/${name}" ContentType="${type}"/>`);
    this.parts.push({ name, content });
    if (links.length > 0) this.parts.push({ name: relationshipsPart(name), content: [linksXml(links, this.names)] });
    return name.slice(this.folder.length);
  }

  addSheet(sheet: SheetBuilder, pace: Pace): string {
    const { names } = this;
    const objects = sheet.placed.map(({ content }, at): PartRelationship => {
      const id = `rId${at + 1}`;
      if ("png" in content)
        return { id, type: "image", target: `../${this.add("media/image", "image/png", [content.png])}` };
      return {
        id,
        type: "chart",
        target: `../${this.add("charts/chart", contentType("drawingml.chart"), [content.chartXml(names)])}`,
      };
    });
    const drawing =
      objects.length > 0 &&
      this.add("drawings/drawing", contentType("drawing"), [drawingXml(sheet.placed, names)], objects);
    const links = drawing ? [{ id: "rId1", type: "drawing", target: `../${drawing}` }] : [];
    return this.add(
      "worksheets/sheet",
      contentType("spreadsheetml.worksheet"),
      paced(sheet.pieces(names), pace),
      links,
    );
  }
}

async function* paced(pieces: Iterable<string>, pace: Pace): AsyncGenerator<string> {
  for (const piece of pieces) {
    yield piece;
    await pace();
  }
}

/** Changed parts are written as UTF-8, whatever they were. */
async function readPart(zip: Zip, name: string): Promise<string> {
  const bytes = await collectBytes(zip.unpacked(getPart(zip, name), atOnce));
  return decodeBytes(bytes, markedEncoding(bytes.subarray(0, 64)) ?? "utf-8").replace(
    /^(<\?xml[^>]*encoding=["'])utf-16/i,
    "$1UTF-8",
  );
}

function extended(zip: Zip, xml: string, element: string, children: readonly string[]): string {
  const prefix = prefixOf(xml, element);
  if (!findElement(xml, prefix + element))
    throw damagedFile(zip.source.name, `it lacks its list of ${element.toLowerCase()}`);
  return appendChildren(xml, prefix + element, withPrefix(children.join(""), prefix));
}

function refuseToAppend(name: string, why: string): Refusal {
  return new Refusal(
    "cannot-append",
    `Sheets cannot be added to ${name}: ${why}. Write the report to its own file, with --out report.xlsx.`,
    "append",
  );
}

/** Opens a workbook that sheets can be added to, or says why they cannot. */
export async function openToAppend(source: ByteSource): Promise<{ zip: Zip; main: string; workbookXml: string }> {
  const isZip = String.fromCharCode(...(await source.read(0, 2))) === "PK";
  const zip = isZip
    ? await Zip.open(source, { ...resolveOptions(readOptions, {}), maxUnpackedMb: Infinity })
    : undefined;
  const main = zip?.find(CONTENT_TYPES) && (await findWorkbookPart(zip));
  if (!zip || !main || main.endsWith(".bin")) throw refuseToAppend(source.name, "it is not an xlsx or xlsm workbook");
  if (zip.entries.some(({ name }) => name.startsWith("_xmlsignatures/")))
    throw refuseToAppend(source.name, "that would break its digital signature");
  const workbookXml = await readPart(zip, main);
  const protection = findElement(workbookXml, `${prefixOf(workbookXml, "workbook")}workbookProtection`);
  if (protection && isOn(protection.attributes, "lockStructure"))
    throw refuseToAppend(source.name, "its structure is protected");
  return { zip, main, workbookXml };
}

/** Makes sheets in a workbook's styles, under names that are not taken. */
type SheetMaker = (context: CellContext, takenNames: string[]) => SheetBuilder[] | Promise<SheetBuilder[]>;

/**
 * The workbook with new sheets after its own. Four parts change, by insertions only: the list of sheets, its
 * relationships, the content types and the styles. Every other part is copied as it is packed.
 */
async function* withSheets(source: ByteSource, makeSheets: SheetMaker, pace: Pace): AsyncGenerator<Uint8Array> {
  const { zip, main, workbookXml } = await openToAppend(source);
  const outline = await readOutline(zip, main);
  const names = workbookXml.includes(STRICT.sheet) ? STRICT : TRANSITIONAL;
  const stylesPart = outline.relationships.find(({ type, target }) => type === "styles" && zip.find(target))?.target;
  const stylesXml = stylesPart ? await readPart(zip, stylesPart) : `${XML_START}<styleSheet xmlns="${names.sheet}"/>`;
  if (!findElement(stylesXml, `${prefixOf(stylesXml, "styleSheet")}styleSheet`))
    throw damagedFile(source.name, "its styles cannot be read");
  const styles = new Styles(stylesXml);
  const sheets = await makeSheets(
    { styles, from1904: outline.from1904 },
    outline.sheets.map(({ name }) => name),
  );

  const added = new NewParts(zip, folderOf(main), names);
  const lastId = outline.relationships.reduce(
    (last, { id }) => Math.max(last, Number(/^rId(\d+)$/.exec(id)?.[1] ?? 0)),
    0,
  );
  const links = sheets.map((sheet, at): PartRelationship => ({
    id: `rId${lastId + at + 1}`,
    type: "worksheet",
    target: added.addSheet(sheet, pace),
  }));
  const lastSheetId = outline.sheets.reduce((last, { sheetId }) => Math.max(last, sheetId), 0);
  const entries = sheets.map(
    ({ name }, at) =>
      `<sheet xmlns:r="${names.relationships}" name="${escapeXml(name)}" sheetId="${lastSheetId + at + 1}" r:id="${links[at].id}"/>`,
  );
  // Styles are known only once the sheets are written, so they come last in the file.
  const finishedStyles = {
    *[Symbol.iterator](): Generator<string> {
      yield styles.finish();
    },
  };
  if (stylesPart) added.parts.push({ name: getPart(zip, stylesPart).name, content: finishedStyles });
  else
    links.push({
      id: `rId${lastId + links.length + 1}`,
      type: "styles",
      target: added.add("styles", contentType("spreadsheetml.styles"), finishedStyles),
    });

  const changed = new Map([
    [getPart(zip, main), extended(zip, workbookXml, "sheets", entries)],
    [
      getPart(zip, relationshipsPart(main)),
      extended(
        zip,
        await readPart(zip, relationshipsPart(main)),
        "Relationships",
        links.map((link) => linkXml(link, names)),
      ),
    ],
    [getPart(zip, CONTENT_TYPES), extended(zip, await readPart(zip, CONTENT_TYPES), "Types", added.overrides)],
  ]);
  const kept = zip.entries
    .filter((entry) => stylesPart === undefined || entry !== getPart(zip, stylesPart))
    .map((entry): ZipPart => {
      const xml = changed.get(entry);
      return xml === undefined
        ? { entry, packed: zip.packed(entry, () => pace()) }
        : { name: entry.name, content: [xml] };
    });
  yield* zipPieces([...kept, ...added.parts]);
}

function emptyWorkbook(calculatesOnLoad: boolean): ZipPart[] {
  const names = TRANSITIONAL;
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>',
    `<Override PartName="/xl/workbook.xml" ContentType="${contentType("spreadsheetml.sheet.main")}"/><Override PartName="/xl/styles.xml" ContentType="${contentType("spreadsheetml.styles")}"/>`,
  ];
  const parts = {
    [CONTENT_TYPES]: `${XML_START}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join("")}</Types>`,
    "_rels/.rels": linksXml([{ id: "rId1", type: "officeDocument", target: "xl/workbook.xml" }], names),
    "xl/workbook.xml": `${XML_START}<workbook xmlns="${names.sheet}"><bookViews><workbookView windowWidth="24000" windowHeight="14000"/></bookViews><sheets/>${calculatesOnLoad ? '<calcPr fullCalcOnLoad="1"/>' : ""}</workbook>`,
    "xl/_rels/workbook.xml.rels": linksXml([{ id: "rId1", type: "styles", target: "styles.xml" }], names),
    "xl/styles.xml": `${XML_START}<styleSheet xmlns="${names.sheet}"><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
  };
  return Object.entries(parts).map(([name, xml]) => ({ name, content: [xml] }));
}

/** A new workbook is an empty one with sheets added, so there is one way of writing them. */
export async function* newWorkbookPieces(
  makeSheets: SheetMaker,
  pace: Pace,
  { calculatesOnLoad = false } = {},
): AsyncGenerator<Uint8Array> {
  const empty = await collectBytes(zipPieces(emptyWorkbook(calculatesOnLoad)));
  yield* withSheets(bytesSource("the new workbook", empty), makeSheets, pace);
}

const sheetsOf =
  (report: Report, options: SheetOptions, pace: Pace): SheetMaker =>
  (context, takenNames) =>
    reportSheets(report, context, takenNames, options, pace);

export function appendedPieces(
  source: ByteSource,
  report: Report,
  options: SheetOptions,
  pace: Pace,
): AsyncGenerator<Uint8Array> {
  return withSheets(source, sheetsOf(report, options, pace), pace);
}

export function workbookPieces(report: Report, options: SheetOptions, pace: Pace): AsyncGenerator<Uint8Array> {
  return newWorkbookPieces(sheetsOf(report, options, pace), pace);
}
