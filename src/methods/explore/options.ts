import * as z from "zod";
import { msg } from "../../base/message.ts";
import { defaulted, type Option, optional, type Resolved } from "../../options/option.ts";
import { type Look, PALETTE_NAMES } from "../../report/figure.ts";
import type { ColumnType } from "../../table/column.ts";
import * as values from "../../options/values.ts";

export const CHART = "Chart";

const conditions: values.OptionType<readonly string[]> = { ...values.texts("CONDITION"), keyedBy: "column" };

export const filterOption = optional(conditions, {
  group: "Rows",
  help: 'Use only the rows that meet it, as in "Fuel=Petrol,Diesel", "Fuel!=Petrol", "Age=10..20" or "Age>=10", or a formula such as "[KM]/[Age]>2000". Repeat it for more. All conditions must hold.',
});

export const viewOptions = {
  colorBy: optional(values.column(), {
    group: CHART,
    isMain: true,
    label: "Colour by",
    help: "Give each of this column's values a colour.",
  }),
  panelBy: optional(values.column(), {
    group: CHART,
    isMain: true,
    help: "Draw a panel for each of this column's values, all on the same scales.",
  }),
  filter: filterOption,
  highlight: optional(conditions, {
    group: "Rows",
    help: msg`Draw the rows that meet it in colour, over the rest in grey. It is written as --filter is.`,
  }),
};

export function inputOptions(
  help: string,
  otherwise: string,
  ...accepts: ColumnType[]
): Record<"inputs" | "exclude", Option<readonly string[], "optional">> {
  return {
    inputs: optional(
      { ...values.columns, ...(accepts.length > 0 && { accepts }) },
      { group: CHART, isMain: true, help, otherwise },
    ),
    exclude: optional(values.columns, { group: CHART, help: "Columns to leave out." }),
  };
}

export const maxCategoriesOption = defaulted(values.wholeNumber(2, 500), 40, {
  group: CHART,
  help: "The most categories to show. Beyond it, the rarest are pooled, and numbers and dates are grouped in ranges.",
});

export const horizontalOption = defaulted(values.onOff, false, {
  group: CHART,
  help: "List the categories down the side, which suits long names.",
});

export function maxRowsOption(byDefault: number, most: number): Option<number, "defaulted"> {
  return defaulted(values.wholeNumber(1, most), byDefault, {
    group: "Rows",
    help: "Of more rows than this, draw a random sample. The tables always use all.",
  });
}

const hexColors: values.OptionType<readonly string[]> = {
  kind: "single",
  schema: z.array(z.string().regex(/^#[\da-f]{6}$/i)).min(1),
  expects: 'colours in hexadecimal, such as "#1F77B4,#FF7F0E"',
  placeholder: "COLORS",
  fromText: (typed) => typed.split(",").map((color) => color.trim().replace(/^#?/, "#")),
};

const group = "Looks";
const alignment = values.choice("left", "center", "right");

export const lookOptions = {
  title: optional(values.text("TEXT"), { group, help: "The chart's title.", otherwise: "what it shows" }),
  titleAlign: defaulted(alignment, "center", { group, help: "Where the title stands." }),
  footer: optional(values.text("TEXT"), { group, help: "A line under the chart, such as the data's source." }),
  footerAlign: defaulted(alignment, "left", { group, help: "Where the footer stands.", when: { option: "footer" } }),
  xTitle: optional(values.text("TEXT"), { group, help: "The title of the x axis.", otherwise: "its column" }),
  yTitle: optional(values.text("TEXT"), { group, help: "The title of the y axis.", otherwise: "its column" }),
  dataLabels: defaulted(values.onOff, false, {
    group,
    help: "Write the values on the chart, where they do not cover each other.",
  }),
  legend: defaulted(values.choice("top", "bottom", "left", "right", "none"), "top", {
    group,
    help: "Where the legend stands.",
  }),
  palette: defaulted(values.choice(...PALETTE_NAMES), "standard", {
    group,
    help: "The set of colours. The first three suit colour-blind readers, and the last two suit ordered values.",
  }),
  colors: optional(hexColors, {
    group,
    label: "Own colours",
    help: 'Your own colours, in the legend\'s order, as in "#1F77B4,#FF7F0E".',
  }),
  font: defaulted(values.choice("sans", "serif", "mono"), "sans", { group, help: "The typeface." }),
  fontSize: defaulted(values.wholeNumber(8, 24), 12, { group, help: "The size of the text, in pixels." }),
  border: defaulted(values.onOff, false, { group, help: "Draw a frame around the chart." }),
  width: optional(values.wholeNumber(240, 4000), {
    group,
    help: "In pixels. A PNG file has twice as many.",
    otherwise: "to suit the chart",
  }),
  height: optional(values.wholeNumber(180, 4000), { group, help: "In pixels.", otherwise: "to suit the chart" }),
};

export type LookSettings = Resolved<typeof lookOptions>;
export type ViewSettings = Resolved<typeof viewOptions> &
  LookSettings & { readonly detail: boolean; readonly seed: number };

export function lookOf(settings: LookSettings): Look {
  const { title, titleAlign, footer, footerAlign, xTitle, yTitle, dataLabels, legend } = settings;
  const { palette, colors, font, fontSize, border, width, height } = settings;
  return {
    title,
    titleAlign,
    footer,
    footerAlign,
    xTitle,
    yTitle,
    dataLabels,
    legend,
    palette,
    colors,
    font,
    fontSize,
    border,
    width,
    height,
  };
}

/** For charts that are mostly read for their numbers. */
export const labelledLookOptions = {
  ...lookOptions,
  dataLabels: defaulted(values.onOff, true, { group, help: "Do not write the values on the chart." }),
};
