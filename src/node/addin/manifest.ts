import { createHash } from "node:crypto";
import { escapeXml } from "../../formats/xml/escape.ts";

/** The groups of the ribbon tab, and in each the workbench's groups of methods, with their tips. Office allows six. */
const RIBBON = {
  Data: {
    Shape: "Filter, compute, join and total rows.",
    Sample: "Draw a sample of the records.",
    Explore: "Describe the columns, and chart them.",
    Transform: "Treat missing values, bin, rescale, make dummies or find principal components.",
    Cluster: "Find groups of similar records.",
    Partition: "Set records aside for validation and testing.",
  },
  Models: {
    Forecast: "Forecast a time series.",
    Classify: "Predict a class, such as yes or no.",
    Predict: "Predict a number.",
    Associate: "Find items that go together.",
  },
  Apply: { Score: "Apply a stored model to new records." },
};

/** Office needs these three, as PNG. */
const ICON_SIZES = [16, 32, 80];
const SCHEMAS = "http://schemas.microsoft.com/office";
const DESCRIPTION = "Data mining for people whose data lives in spreadsheets.";

/** Stable for an address, so that a new manifest replaces the old, and a hosted copy can coexist with a local one. */
function idOf(site: URL): string {
  const digits = createHash("sha256").update(`sheetminer ${site.href}`).digest("hex");
  return digits.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}

const lines = (items: readonly string[], depth: number): string =>
  items.join("\n").replaceAll("\n", `\n${"  ".repeat(depth)}`);

const iconXml = (name: string): string =>
  `<Icon>${ICON_SIZES.map((size) => `<bt:Image size="${size}" resid="${name}.Icon${size}"/>`).join("")}</Icon>`;

/** All buttons share one pane. */
const buttonXml = (name: string): string => `<Control xsi:type="Button" id="Sheetminer.${name}">
  <Label resid="${name}.Label"/>
  <Supertip><Title resid="${name}.Label"/><Description resid="${name}.Tip"/></Supertip>
  ${iconXml(name)}
  <Action xsi:type="ShowTaskpane"><TaskpaneId>Sheetminer</TaskpaneId><SourceLocation resid="${name}.Url"/></Action>
</Control>`;

const groupXml = ([name, buttons]: [string, object]): string => `<Group id="Sheetminer.${name}">
  <Label resid="${name}.Label"/>
  ${iconXml(Object.keys(buttons)[0])}
  ${lines(Object.keys(buttons).map(buttonXml), 1)}
</Group>`;

/**
 * The add-in's manifest, for a copy of the built workbench at `site`. It asks for no version of Excel's API, since an
 * older Excel would then hide the add-in in silence. The pane checks, and says why it cannot run.
 */
export function manifestXml(site: URL): string {
  const address = (path: string): string => escapeXml(new URL(`excel/${path}`, site).href);
  const resource = (kind: string, id: string, value: string): string =>
    `<bt:${kind} id="${id}" DefaultValue="${value}"/>`;
  const buttons = Object.values(RIBBON).flatMap((group) => Object.entries(group));
  const images = buttons.flatMap(([name]) =>
    ICON_SIZES.map((size) =>
      resource("Image", `${name}.Icon${size}`, address(`icons/${name.toLowerCase()}-${size}.png`)),
    ),
  );
  const pages = buttons.map(([name]) => resource("Url", `${name}.Url`, address(`index.html?group=${name}`)));
  const labels = ["Sheetminer", ...Object.keys(RIBBON), ...buttons.map(([name]) => name)].map((name) =>
    resource("String", `${name}.Label`, name),
  );
  const tips = buttons.map(([name, tip]) => resource("String", `${name}.Tip`, tip));
  return `<?xml version="1.0" encoding="UTF-8"?>
<OfficeApp xmlns="${SCHEMAS}/appforoffice/1.1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:bt="${SCHEMAS}/officeappbasictypes/1.0" xsi:type="TaskPaneApp">
  <Id>${idOf(site)}</Id>
  <Version>1.0.0.0</Version>
  <ProviderName>Sheetminer</ProviderName>
  <DefaultLocale>en-US</DefaultLocale>
  <DisplayName DefaultValue="Sheetminer"/>
  <Description DefaultValue="${DESCRIPTION}"/>
  <IconUrl DefaultValue="${address("icons/sheetminer-32.png")}"/>
  <HighResolutionIconUrl DefaultValue="${address("icons/sheetminer-64.png")}"/>
  <Hosts><Host Name="Workbook"/></Hosts>
  <DefaultSettings><SourceLocation DefaultValue="${address("index.html")}"/></DefaultSettings>
  <Permissions>ReadWriteDocument</Permissions>
  <VersionOverrides xmlns="${SCHEMAS}/taskpaneappversionoverrides" xsi:type="VersionOverridesV1_0">
    <Hosts>
      <Host xsi:type="Workbook">
        <DesktopFormFactor>
          <ExtensionPoint xsi:type="PrimaryCommandSurface">
            <CustomTab id="Sheetminer.Tab">
              ${lines(Object.entries(RIBBON).map(groupXml), 7)}
              <Label resid="Sheetminer.Label"/>
            </CustomTab>
          </ExtensionPoint>
        </DesktopFormFactor>
      </Host>
    </Hosts>
    <Resources>
      <bt:Images>
        ${lines(images, 4)}
      </bt:Images>
      <bt:Urls>
        ${lines(pages, 4)}
      </bt:Urls>
      <bt:ShortStrings>
        ${lines(labels, 4)}
      </bt:ShortStrings>
      <bt:LongStrings>
        ${lines(tips, 4)}
      </bt:LongStrings>
    </Resources>
  </VersionOverrides>
</OfficeApp>
`;
}
