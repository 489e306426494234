import { FORMULA_START } from "./fields.ts";

/** An apostrophe keeps a spreadsheet from running the text as a formula. Our reader takes it off again. */
export function textField(text: string): string {
  return quotedIfNeeded(FORMULA_START.test(text) ? `'${text}` : text);
}

function quotedIfNeeded(text: string): string {
  return /[",;|\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A signed number, such as +4420123456 or -$5, can run nothing, and needs no apostrophe. */
export function typedField(text: string): string {
  return /^[-+][\p{Sc}\d.,' %]*(?:e[-+]?\d+)?$/iu.test(text) ? quotedIfNeeded(text) : textField(text);
}
