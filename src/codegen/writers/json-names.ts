/**
 * Names in javascript-lp-solver's model object. They are the user's own, such as `x[3]`, but the library looks them up
 * in plain objects and lists them beside its result's fields. So such a name gets a final `~`, as does any that holds a
 * `~`. The names that dsc makes up hold a `~` and never end in one, so the two kinds never meet.
 */
const RESULT_FIELDS = ["feasible", "result", "bounded", "isIntegral"];
/** Spelled out, so that a file does not depend on the engine that wrote it. */
const INHERITED = [
  ..."constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf".split(" "),
  ..."__proto__ __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__".split(" "),
];
const TAKEN = new Set([...RESULT_FIELDS, ...INHERITED]);

/** A column that can be negative is written as two, with these endings, and is their difference. */
export const PARTS = [
  { ending: "~plus", sign: 1 },
  { ending: "~minus", sign: -1 },
] as const;

export function jsonName(name: string): string {
  return TAKEN.has(name) || name.includes("~") ? `${name}~` : name;
}

/** The column that a key of the result is, or is a part of. */
export function columnOfKey(key: string): { name: string; sign: number } {
  const part = PARTS.find(({ ending }) => key.endsWith(ending));
  return part ? { name: key.slice(0, -part.ending.length), sign: part.sign } : { name: key, sign: 1 };
}
