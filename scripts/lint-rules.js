// Our own lint rules: the layers of src/, which docs/architecture.md explains, and how messages refer to options.
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** A folder imports only from earlier ones. */
export const LAYERS = `
  base numeric table options report algorithms expression models learning learners forecasting forecasters pipeline methods
  formats writers export examples recipes threads files databases node cli workbench excel`.match(/\w+/g);

/** All others run in a browser too, so they use neither these nor Node itself. */
const NODE_LAYERS = ["files", "databases", "node", "cli"];

/** Further layers that a folder does without. */
const UNUSED = { algorithms: ["table", "options", "report"], formats: ["methods"], writers: ["methods"] };

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
const layerOf = (path) => relative(SOURCE, path).split(sep)[0];

function faultOf(file, specifier) {
  const own = layerOf(file);
  const isInNode = NODE_LAYERS.includes(own);
  if (specifier.startsWith("node:")) return isInNode ? undefined : `${own} runs in browsers too.`;
  if (!specifier.startsWith(".")) return undefined;
  const other = layerOf(resolve(dirname(file), specifier));
  if (NODE_LAYERS.includes(other) && !isInNode) return `${own} runs in browsers too, and ${other} needs Node.`;
  // The library's entry point gathers all layers.
  if (own === "index.ts" || other === "index.ts") return undefined;
  if (!LAYERS.includes(own)) return `${own} is not among the layers in scripts/lint-rules.js.`;
  const isAllowed = LAYERS.indexOf(other) <= LAYERS.indexOf(own) && !UNUSED[own]?.includes(other);
  return isAllowed ? undefined : `${own} may not import from ${other}: see docs/architecture.md.`;
}

const layers = {
  create(context) {
    const checkImport = ({ source }) => {
      const message = typeof source?.value === "string" && faultOf(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    const checkGlobal = ({ object }) => {
      if (["process", "Buffer"].includes(object.name) && !NODE_LAYERS.includes(layerOf(context.filename)))
        context.report({ node: object, message: `Browsers have no ${object.name}.` });
    };
    return {
      ImportDeclaration: checkImport,
      ImportExpression: checkImport,
      ExportNamedDeclaration: checkImport,
      ExportAllDeclaration: checkImport,
      MemberExpression: checkGlobal,
    };
  },
};

/** Text that names a flag outside a `msg` template would reach the workbench as a flag. */
const messages = {
  create(context) {
    const check = (node, text) => {
      let holder = node.parent;
      while (["ArrayExpression", "TemplateLiteral"].includes(holder.type)) holder = holder.parent;
      if (/(^|[ (])--[a-z]/.test(text) && holder.type !== "TaggedTemplateExpression" && holder.key?.name !== "examples")
        context.report({ node, message: "Refer to options in a msg template, so that each front can spell them." });
    };
    return {
      Literal: (node) => typeof node.value === "string" && check(node, node.value),
      TemplateElement: (node) => check(node, node.value.raw),
    };
  },
};

export default { meta: { name: "sheetminer" }, rules: { layers, messages } };
