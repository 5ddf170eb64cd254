/** An error that a value in a Params field has caused says so, since its place in the model may look blameless. */
import type { Diagnostic } from "../model/diagnostics.js";
import { clipped } from "../report/html/markup.js";
import type { Entries } from "./workspace.js";

const LONGEST_VALUE = 40;

export function paramsAtFault(diagnostic: Diagnostic & { params?: readonly string[] }): readonly string[] {
  return diagnostic.params ?? [];
}

/** `errorsWith` reads the model again with other params. */
export function withParamsNamed<Fault extends Diagnostic>(
  errors: readonly Fault[],
  params: Entries,
  errorsWith: (params: Entries) => readonly Diagnostic[],
): readonly Fault[] {
  const [first, ...others] = errors;
  const names = errors.length === 0 ? [] : causesOf(first, params, errorsWith);
  if (names.length === 0) return errors;
  const fields = names.map((name) => `“${clipped(params[name], LONGEST_VALUE)}” in the Params field ${name}`);
  return [{ ...first, message: `with ${fields.join(" and ")}: ${first.message}`, params: names }, ...others];
}

/** The params without which the reading gets past the error. */
function causesOf(
  error: Diagnostic,
  params: Entries,
  errorsWith: (params: Entries) => readonly Diagnostic[],
): string[] {
  const names = Object.keys(params);
  if (error.code === "bad-set") return names.filter((name) => error.message.includes(` ${name.normalize()}:`));
  function isMendedWithout(dropped: readonly string[]): boolean {
    const next = errorsWith(Object.fromEntries(Object.entries(params).filter(([name]) => !dropped.includes(name)))).at(
      0,
    );
    if (next === undefined) return true;
    return next.file === error.file ? (next.line ?? 0) > (error.line ?? 0) : next.code === "bad-set";
  }
  const causes = names.filter((name) => isMendedWithout([name]));
  return causes.length === 0 && names.length > 1 && isMendedWithout(names) ? names : causes;
}
