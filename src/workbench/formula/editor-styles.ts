import { StyleModule } from "style-mod";

/**
 * CodeMirror puts its rules in a style element, which the page's security policy forbids. A constructed sheet is allowed.
 * In a layer, they also give way to ours.
 */
export function allowEditorStyles(): void {
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  StyleModule.mount = (_, modules) => {
    const rules = [modules].flat().map((module) => module.getRules());
    sheet.replaceSync(`@layer editor { ${rules.join("\n")} }`);
  };
}
