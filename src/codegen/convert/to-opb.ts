/** Writes the Pseudo-Boolean Competition's format: variables x1, x2, …, whole numbers, `min:`, and `>=` or `=`. */
import { isBinary, variableCount, type Model } from "../../model/model.js";
import {
  isComplemented,
  termCount,
  termDegree,
  termLiterals,
  variableOf,
  type Polynomial,
} from "../../model/polynomial.js";
import { TermIndex } from "../../model/term-index.js";
import { commentLine } from "../writers/text-forms.js";
import { COMPILE_HINT, ownerOf, refuse, refuseDefinedTerm, rowsOf, spinNote } from "./fit.js";

/** Past this size, a double no longer shows whether a number is whole. */
const LARGEST_SCALED = 1e13;

/** A polynomial and a number, to be written `scale` times as large. */
interface Scaled {
  readonly body: Polynomial;
  /** A row's right side; the objective's constant. */
  readonly number: number;
  readonly scale: number;
}

interface ScaledRow extends Scaled {
  readonly relation: ">=" | "=";
}

export function toOpb(model: Model): Iterable<string> {
  if (model.definedTerms.length > 0) refuseDefinedTerm(model.definedTerms[0], "opb");
  const { names, kinds } = model.variables;
  const other = names.findIndex((_, id) => !isBinary(model, id));
  if (other !== -1) {
    const message = `${names[other]} is ${kinds[other]}, and the opb format has binaries only`;
    refuse({ file: model.file }, message, `the pip format has all kinds; ${COMPILE_HINT}`);
  }
  const objective = scaled(model, model.objective, model.objective.constant);
  const rows = Array.from(rowsOf(model), ({ body, relation, side, constraint }): ScaledRow => {
    const row = scaled(model, body, side, constraint);
    return relation === "<=" ? { ...row, scale: -row.scale, relation: ">=" } : { ...row, relation };
  });
  return opbLines(model, objective, rows);
}

/** Finds the least power of ten that makes every number whole. */
function scaled(model: Model, body: Polynomial, number: number, constraint?: number): Scaled {
  const values = [number, ...body.coefficients];
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isWhole = (value: number): boolean =>
    Math.abs(value - Math.round(value)) <= 4 * Number.EPSILON * Math.abs(value);
  if (values.every(Number.isInteger)) return { body, number, scale: 1 };
  for (let scale = 1; scale * largest < LARGEST_SCALED; scale *= 10)
    if (values.every((value) => isWhole(scale * value))) return { body, number, scale };
  const { title, place } = ownerOf(model, constraint);
  const message = `${title} holds numbers that no power of ten makes whole within 13 digits, and the opb format has whole numbers only`;
  return refuse(place, message, `the pip format takes decimals; ${COMPILE_HINT}`);
}

function* opbLines(model: Model, objective: Scaled, rows: readonly ScaledRow[]): Generator<string> {
  yield headerLine(model, objective, rows);
  const notes = spinNote(model);
  if (model.sense === "max") notes.push("The model maximises, so its objective is written negated.");
  for (const note of notes) yield commentLine("*", note);
  // SCIP and dsc undo the scaling and the negation if these comments are spelled just so.
  const factor = (model.sense === "max" ? -1 : 1) / objective.scale;
  const constant = signed(objective.scale * objective.number);
  if (factor !== 1) yield `*   Obj. scale       : ${factor}\n*   Obj. offset      : ${constant}`;
  for (const [id, name] of model.variables.names.entries())
    if (name !== `x${id + 1}` && name !== `x[${id + 1}]`) yield commentLine("*", `x${id + 1} is ${name}`);

  // The format has no constant, but c·x + c·(1 − x) is one. Under a scale SCIP misreads it, hence the offset above.
  const needsConstant = objective.number !== 0 && factor === 1;
  const terms = termsText(objective) + (needsConstant ? `${constant} x1 ${constant} ~x1 ` : "");
  if (terms !== "" || factor !== 1) yield `min: ${terms || "+0 x1 "};`;
  for (const row of rows) yield `${termsText(row) || "+0 x1 "}${row.relation} ${Math.round(row.scale * row.number)} ;`;
}

function headerLine(model: Model, objective: Scaled, rows: readonly ScaledRow[]): string {
  const products = new TermIndex();
  let largestSum = 1;
  for (const { body, number, scale } of [objective, ...rows]) {
    const sum = body.coefficients.reduce((total, coefficient) => total + Math.abs(coefficient), 2 * Math.abs(number));
    largestSum = Math.max(largestSum, Math.abs(scale) * sum);
    for (let term = 0; term < termCount(body); term++)
      if (termDegree(body, term) > 1) products.intern(body.literals, body.starts[term], body.starts[term + 1]);
  }
  const equations = rows.filter(({ relation }) => relation === "=").length;
  const sizes = `#variable= ${Math.max(1, variableCount(model))} #constraint= ${rows.length} #equal= ${equations}`;
  const productSizes =
    products.size === 0 ? "" : ` #product= ${products.size} sizeproduct= ${products.literals.length}`;
  return `* ${sizes} intsize= ${1 + Math.floor(Math.log2(largestSum))}${productSizes}`;
}

function termsText({ body, scale }: Scaled): string {
  return Array.from(body.coefficients, (coefficient, term) => {
    const factors = Array.from(
      termLiterals(body, term),
      (literal) => `${isComplemented(literal) ? "~" : ""}x${variableOf(literal) + 1}`,
    );
    return `${signed(scale * coefficient)} ${factors.join(" ")} `;
  }).join("");
}

function signed(value: number): string {
  return `${value < 0 ? "" : "+"}${Math.round(value)}`;
}
