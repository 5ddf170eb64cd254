/** A description as a TypeScript module. Long data goes round prettier, as JSON in a string, which also loads fastest. */
import { unreachable } from "../../base/unreachable.js";
import type { SeparatorData, Terms } from "../../runtime/separator/description.js";
import type { Description } from "./describe-separator.js";
import { comment, literal, quotedJson, termText } from "./source-text.js";

/** A field with more JSON than this is not spelt out. */
const LONGEST_LITERAL = 6000;
/** Stands for long data. It is wider than a line, as that is, and no name can pass for it: comments are shorter. */
const PLACEHOLDER = `\`${"_".repeat(120)}\``;
const PLACEHOLDER_LINE = new RegExp(`(?<=^ +)${PLACEHOLDER}(?=,$)`, "m");

type Field = Exclude<keyof SeparatorData, "format" | "sense" | "variables" | "cycleWork" | "narrowWork">;

/** Each field's comment, in the order of the file. */
const NOTES: Record<Field, string> = {
  spins: "The spins. Below, a spin s stands for the binary (s + 1) / 2.",
  bounds: "[variable, lower, upper] for the variables that are not binary.",
  fixed: "The model's fixings: [variable, value].",
  equal: "Variables that the model forces to be equal.",
  precedences: "The model's precedences: [i, j] is x[i] >= x[j].",
  objective: "The whole objective, for evaluate. The parts below add up to it.",
  minima:
    "Each min, max or abs as a minimum, or as a linear piece plus or minus a\nsubmodular term. The factor variables.length + k is minimum k.",
  linear: "The linear part is its own envelope.",
  submodular:
    "Single products, and blocks that are submodular after switching. Exact:\nthe greedy algorithm's cut (the Lovász extension), product by product.",
  submodularTerms:
    "Concave functions and maxima of weighted literals: 2i is x[i], and 2i + 1 is\n1 - x[i]. Exact: the greedy algorithm's cut.",
  cycles: "Frustrated cycles. Exact: the closed form of Theorem 6.",
  disjunctions:
    "Blocks that are a minimum of submodular pieces, or submodular on a few\nfaces (Theorem 1, Corollary 1). Exact: Algorithm 1 (Theorem 3) for two\npieces, Theorem 5 for more. Inside a block, i is the i-th of its variables.",
  narrow:
    "Narrow blocks, as tables of values on a tree decomposition. Exact: Theorem\n5 with each point of a bag as a piece, proved by dynamic programming.\nInside a block, i is the i-th of its variables.",
  budgeted:
    "Such blocks whose exact method is too slow for a call, with their terms. Valid\nbut weaker: the terms' cut, raised in so many steps from the last call's.",
  products:
    "Products with no exact method. Valid but weaker: the envelope of each,\nlifted by Theorem 6 on violated frustrated cycles.",
  compounds:
    "Terms of a min, max or abs, or of a variable that is not binary, with no\nexact method. Valid but weaker: McCormick's bounds.",
};

export async function writeSeparator(file: string, { data, exact }: Description): Promise<string[]> {
  const longData: string[] = [];
  function source(value: unknown, speltOut: () => string): string {
    const json = literal(value);
    if (json.length <= LONGEST_LITERAL) return speltOut();
    longData.push(quotedJson(json));
    return `JSON.parse(${PLACEHOLDER})`;
  }
  const variables = source(data.variables, () => literal(data.variables));
  const fields = (Object.keys(NOTES) as Field[])
    .filter((field) => field === "objective" || (data[field]?.length ?? 0) > 0)
    .map(
      (field) =>
        `${NOTES[field].split("\n").map(comment).join("")}${field}: ${source(data[field], () => fieldSource(data, field))},\n`,
    );
  if (data.cycleWork !== undefined)
    fields.push(
      `${comment("The arcs that a call's search for cycles may cross, for each product.")}cycleWork: ${data.cycleWork},\n`,
    );
  const text = await formatted(moduleSource(file, data, exact, variables, fields));
  return text.split(PLACEHOLDER_LINE).flatMap((part, at) => (at === 0 ? [part] : [longData[at - 1], part]));
}

function fieldSource(data: SeparatorData, field: Field): string {
  const listOf = (items: readonly string[]): string => `[\n${items.join("")}]`;
  const termsSource = (terms: Terms): string =>
    listOf(terms.map((term) => `${literal(term)}, ${comment(termText(data, term))}`));
  switch (field) {
    case "objective":
    case "linear":
    case "submodular":
    case "products":
    case "compounds":
      return termsSource(data[field] ?? []);
    case "cycles":
    case "disjunctions":
    case "narrow":
    case "budgeted":
      return listOf(
        (data[field] ?? []).map(
          (block) =>
            `${comment(`On ${block.variables.map((at) => data.variables[at]).join(", ")}`)}${literal(block)},\n`,
        ),
      );
    case "spins":
    case "bounds":
    case "fixed":
    case "equal":
    case "precedences":
    case "submodularTerms":
    case "minima":
      return literal(data[field]);
    default:
      return unreachable(field);
  }
}

function moduleSource(
  file: string,
  { format, sense }: SeparatorData,
  exact: boolean,
  variables: string,
  fields: string[],
): string {
  const [envelope, relation] = sense === "max" ? ["concave", "<="] : ["convex", ">="];
  return `${comment(`Written by dsc from ${file.replace(/^.*[\\/]/, "")}`)}//
    // Cuts for the ${envelope} envelope of the model's objective. Theorems are those of
    // Wu, He and Tawarmalani, "Disjunctive Submodular Functions: Envelopes and
    // Applications to Inventory and 0-1 Quadratic Optimization".
    import { createSeparator } from "dsc-compiler/runtime";

    /** objective ${relation} constant + coefficients · x. \`value\` is that bound at x. */
    export interface Cut { constant: number; coefficients: Float64Array; value: number;
/** Whether that is proven to be the envelope. */
exact: boolean }

    /** The order of x. */
    export const variables: readonly string[] = ${variables};

    /** ${exact ? `The cuts describe the ${envelope} envelope.` : "The cuts are valid, but may be weaker than the envelope."} */
    export const exact: boolean = ${exact};

    // A term is [coefficient, ...factors]. The factor i is x[i]; -1 - i is 1 - x[i].
    ${sense === "max" ? "// The model is maximised, so the terms are those of its negated objective.\n" : ""}const separator = createSeparator({
      format: ${format}, sense: "${sense}", variables,

      ${fields.join("\n")}
    });

    /** The objective at a 0-1 point. */
    export function evaluate(x: ArrayLike<number>): number { return separator.evaluate(x); }

    /** The best cut at x. Throws a RangeError if x is outside the domain. */
    export function envelope(x: ArrayLike<number>): Cut { return separator.envelope(x); }

    /** The best cut at x, or null unless mu breaks it by more than the tolerance. */
    export function separate(x: ArrayLike<number>, mu: number, tolerance?: number): Cut | null {
      return separator.separate(x, mu, tolerance);
    }`;
}

async function formatted(source: string): Promise<string> {
  const [{ format }, ...plugins] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/babel"),
    import("prettier/plugins/estree"),
  ]);
  return format(source, { parser: "babel-ts", plugins });
}
