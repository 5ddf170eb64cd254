/**
 * A block's disjunction as mathematics: μ ≥ f holds at a 0-1 point exactly if one of the bracketed cases does.
 * Each case is a button, whose `data-fixed` and `data-focus` tell the page's script what to highlight.
 */
import { fixAndSpread, orderOf } from "../../analysis/lattice/lattice.js";
import { facesOf } from "../../analysis/submodular/faces.js";
import { piecesOf } from "../../analysis/submodular/pieces.js";
import {
  FREE,
  type Block,
  type ComposedPart,
  type Part,
  type Plan,
  type TreeDecomposition,
} from "../../analysis/plan.js";
import { unreachable } from "../../base/unreachable.js";
import { counted, withCommas } from "../../model/diagnostics.js";
import { constraintCount, toUserValue } from "../../model/model.js";
import { PolynomialBuilder } from "../../model/polynomial-builder.js";
import { isComplemented, termCount, termLiterals, variableOf } from "../../model/polynomial.js";
import type { Polynomial, VariableId } from "../../model/polynomial.js";
import { modularity } from "../findings.js";
import { faceFilter } from "./face-filter.js";
import { binaryName, inModelNumbers, localFormula, nameList, numberText, variableName } from "./formula.js";
import { joined, markup, type Content } from "./markup.js";

/** So many cases are always listed, and more up to a limit, while their terms are few enough. */
const FEW_CASES = 8;
const MOST = { faces: 64, pieces: 256, terms: 200_000, masks: 4096, bits: 30 };
const MOST_TERMS = 6;
const MOST_CYCLE_STEPS = 12;

/** `isDrawn` tells which of the model's variables the block's picture holds. */
export interface BlockView {
  readonly plan: Plan;
  readonly block: Block;
  readonly isDrawn: (variable: VariableId) => boolean;
}

/** Nothing for a block with no disjunction. */
export function disjunctionOf(view: BlockView): Content {
  const { plan, block } = view;
  const { structure, hull } = block;
  const modular = modularity(plan);
  switch (structure.kind) {
    case "cycle":
      return cycleInequality(view, structure.frustratedCycle);
    case "faces":
    case "lattices": {
      if (structure.branchVariables.length === 0) return undefined;
      const after = structure.switched.length > 0 ? " after switching" : "";
      const parts = [{ ...structure, polynomial: block.polynomial }];
      return alternatives(view, `, and each is ${modular}${after}`, parts, structure.pieces, block.compounds.length);
    }
    case "pieces": {
      if (hull?.kind === "disjunction" || hull?.kind === "composed") {
        return alternatives(view, `, and each is ${modular} up to switching`, hull.parts, structure.pieces);
      }
      const pieces = piecesOf(plan.definedTerms, block, structure.pieces) ?? [];
      const parts = pieces.map((polynomial) => ({ polynomial, branchVariables: [], switched: [] }));
      return parts.length > 0 && alternatives(view, "", parts, parts.length);
    }
    case "treewidth":
      return hull?.kind === "bags" && bagList(view, hull.decomposition);
    case "submodular":
    case "switched":
    case "supermodular":
    case "general":
    case "unknown":
      return undefined;
    default:
      return unreachable(structure);
  }
}

function relation({ plan }: BlockView): Content {
  return markup`<var>μ</var> ${plan.model.sense === "max" ? "≤" : "≥"} `;
}

function alternatives(
  view: BlockView,
  claim: string,
  parts: readonly (Part | ComposedPart)[],
  count: number,
  compounds = 0,
): Content {
  const { cases, possible, isCounted } = firstCases(view, parts, count, compounds);
  if (possible === 0) return markup`<p>The constraints rule out each of its ${counted(count, "case")}.</p>`;
  const branches = [...new Set(parts.flatMap(({ branchVariables }) => branchVariables))];
  const rest = possible - cases.length;
  const more = rest > 0 && markup`<span class="more">${!isCounted && "up to "}${counted(rest, "more case")}</span>`;
  const isFiltered = possible < count;
  const domain = isFiltered
    ? `Within the constraints, which rule out ${isCounted ? "" : "at least "}${withCommas(count - possible)} of the ${counted(count, "case")}, `
    : view.block.precedences.length > 0 && "Within the precedences, ";
  return markup`<p>${domain}<span class="math">${relation(view)}<var>f</var></span> holds exactly where one of these
    cases does${claim}. Choose one to see it:</p>
    <div class="cases math">${[...cases, more || []].flat().map((item, at) => markup`<span class="or">${at > 0 && "∨"}</span>${item}`)}</div>
    ${possible > FEW_CASES && branches.length > 0 && facePicker(view, branches, isFiltered)}`;
}

/** Reaches every face, however many there are. An option's value holds all that it fixes. */
function facePicker(view: BlockView, branches: readonly VariableId[], isFiltered: boolean): Content {
  const { plan, block } = view;
  const order = orderOf(block.variables.length, block.precedences);
  const masks = isFiltered ? possibleMasks(view, branches) : undefined;
  const selects = branches.map((local, bit) => {
    const options = [0, 1].map((value) => {
      const face = new Int8Array(block.variables.length).fill(FREE);
      fixAndSpread(order, face, local, value);
      const isRuledOut = masks?.every((mask) => ((mask >> bit) & 1) !== value);
      return markup`<option value="${fixedIn(view, face)}" ${isRuledOut && "disabled"}>${numberText(toUserValue(plan.model, block.variables[local], value))}</option>`;
    });
    return markup`<label><span class="math">${variableName(plan, block.variables[local])}</span>
      <select><option value="">free</option>${options}</select></label>`;
  });
  const faces = masks && markup`data-faces="${masks.map((mask) => mask.toString(36)).join(" ")}"`;
  return markup`<fieldset ${faces}><legend class="note">Or choose any face by its values</legend>${selects}</fieldset>`;
}

/** The faces that are not ruled out, with a bit for each branch variable. Undefined if they are too many. */
function possibleMasks({ plan, block }: BlockView, branches: readonly VariableId[]): number[] | undefined {
  if (branches.length > MOST.bits) return undefined;
  const masks: number[] = [];
  const filter = faceFilter(plan, block);
  for (const face of facesOf(block, branches, (part) => filter.allows(part, branches))) {
    if (masks.length === MOST.masks || filter.isSpent()) return undefined;
    masks.push(branches.reduce((mask, local, bit) => mask | (face[local] << bit), 0));
  }
  return masks;
}

function fixedIn({ plan, block, isDrawn }: BlockView, face: Int8Array): string {
  const entries: string[] = [];
  block.variables.forEach((variable, local) => {
    if (face[local] !== FREE && isDrawn(variable))
      entries.push(`${variable}=${toUserValue(plan.model, variable, face[local])}`);
  });
  return entries.join(" ");
}

/** `possible` of the `count` cases are not ruled out. Unless all were looked at, the rest are taken to be possible. */
function firstCases(
  view: BlockView,
  parts: readonly (Part | ComposedPart)[],
  count: number,
  compounds: number,
): { cases: Content[]; possible: number; isCounted: boolean } {
  const { plan, block } = view;
  const cases: Content[] = [];
  const most = parts.length > 1 ? MOST.pieces : MOST.faces;
  const filter = faceFilter(plan, block);
  let [termsLeft, possible, ruledOut] = [MOST.terms, 0, 0];
  for (const part of parts) {
    const { branchVariables } = part;
    const allows = (face: Int8Array): boolean => {
      const isAllowed = filter.allows(face, branchVariables);
      // Each face that is cut off holds at least one case.
      if (!isAllowed) ruledOut++;
      return isAllowed;
    };
    for (const face of facesOf(block, branchVariables, allows)) {
      termsLeft -= termCount(part.polynomial);
      if (cases.length < (termsLeft < 0 ? FEW_CASES : most))
        cases.push(caseButton(view, part, face, parts.length > 1, "terms" in part ? part.terms.length : compounds));
      else if (constraintCount(plan.model) === 0 || filter.isSpent())
        return { cases, possible: count - ruledOut, isCounted: ruledOut === 0 };
      possible++;
    }
  }
  return { cases, possible: ruledOut === 0 ? count : possible, isCounted: true };
}

function caseButton(view: BlockView, part: Part, face: Int8Array, isPiece: boolean, others: number): Content {
  const { plan, block } = view;
  const valueOf = (local: VariableId): string =>
    numberText(toUserValue(plan.model, block.variables[local], face[local]));
  const fixed = [...face.keys()].filter((local) => face[local] !== FREE);
  const conditions = part.branchVariables.map((local) => [
    variableName(plan, block.variables[local]),
    `\u00a0=\u00a0${valueOf(local)}`,
  ]);
  const forced = fixed.length - conditions.length;
  if (forced > 0) conditions.push([markup`<span class="more">${forced} more fixed by precedences</span>`]);
  const polynomial = onFace(part.polynomial, face);
  const used = new Set([...fixed, ...variablesToShow(polynomial)]);
  return markup`<button type="button" class="case" aria-pressed="false" data-fixed="${fixedIn(view, face)}"
    ${isPiece && focusOn(view, [...used])}>${conditions.length > 0 && markup`<span>${joined(conditions, ", ")}</span>`}
    <span>${relation(view)}${localFormula(plan, block, polynomial, MOST_TERMS)}${others > 0 && markup` <span class="more">+ ${counted(others, `${modularity(plan)} term`)}</span>`}</span></button>`;
}

/** Those of its products; all of them if it is linear. */
function variablesToShow(polynomial: Polynomial): VariableId[] {
  const terms = Array.from(polynomial.coefficients, (_, term) =>
    Array.from(termLiterals(polynomial, term), variableOf),
  );
  const products = terms.filter((variables) => variables.length > 1);
  return (products.length > 0 ? products : terms).flat();
}

function focusOn({ block, isDrawn }: BlockView, locals: readonly VariableId[]): Content {
  return markup`data-focus="${inModelNumbers(block, locals).filter(isDrawn).join(" ")}"`;
}

/** What tells one case from another comes first: the terms that the face changes, then the products. */
function onFace(polynomial: Polynomial, face: Int8Array): Polynomial {
  const builder = new PolynomialBuilder().addConstant(polynomial.constant);
  for (const wanted of ["changed", "product", "linear"]) {
    polynomial.coefficients.forEach((coefficient, term) => {
      const literals = Array.from(termLiterals(polynomial, term));
      const free = literals.filter((literal) => face[variableOf(literal)] === FREE);
      const isZero = literals.some((literal) => face[variableOf(literal)] === Number(isComplemented(literal)));
      const kind = free.length < literals.length ? "changed" : free.length > 1 ? "product" : "linear";
      if (!isZero && kind === wanted) builder.add(coefficient, free);
    });
  }
  return builder.finish();
}

function bagList(view: BlockView, { bags }: TreeDecomposition): Content {
  // Of an excerpt, those that can be seen in it.
  const seen = bags.filter((bag) => bag.every((local) => view.isDrawn(view.block.variables[local])));
  const buttons = (seen.length > 0 ? seen : bags.slice(0, FEW_CASES)).map(
    (bag) => markup`<button type="button" class="bag" aria-pressed="false" ${focusOn(view, [...bag])}>
      {${nameList(view.plan, inModelNumbers(view.block, [...bag]))}}</button>`,
  );
  const rest = bags.length - buttons.length;
  return markup`<p>Every term lies within ${bags.length === 1 ? "one bag" : `one of ${counted(bags.length, "bag")}`}.
    A bag <var>B</var> is a disjunction over its 0-1 points, and neighbouring bags agree where they overlap:</p>
    <p class="math formula"><span class="big">⋁</span><sub><var>v</var> ∈ {0,1}<sup><var>B</var></sup></sub>
    [ <var>x<sub>B</sub></var> = <var>v</var>, <var>μ<sub>B</sub></var> = <var>f<sub>B</sub></var>(<var>v</var>) ]</p>
    <div class="bags math">${buttons}${rest > 0 && markup`<span class="more">${counted(rest, "more bag")}</span>`}</div>`;
}

/** Σ_{a<0} d + Σ_{a>0} (1 − d) ≥ 1, with the signs of the minimised objective. */
function cycleInequality({ plan, block }: BlockView, cycle: readonly VariableId[]): Content {
  const { coefficients } = block.polynomial;
  const steps = Array.from(coefficients.subarray(0, MOST_CYCLE_STEPS), (coefficient, term) => {
    const ends = Array.from(termLiterals(block.polynomial, term), (literal) => block.variables[variableOf(literal)]);
    const names = ends.map((variable) => binaryName(plan, variable));
    const differ = markup`<var>d</var>(${joined(names, ",\u00a0")})`;
    return coefficient < 0 ? differ : ["(1\u00a0−\u00a0", differ, ")"];
  });
  const rest = cycle.length - steps.length;
  return markup`<p>Some pair of the cycle always goes against its sign. With
    <span class="math"><var>d</var>(<var>a</var>, <var>b</var>) = <var>a</var> + <var>b</var> − 2<var>ab</var></span>,
    one inequality completes the textbook rows to the envelope:</p>
    <p class="math formula">${joined(steps, " +\u00a0")}
    ${rest > 0 && markup`<span class="more">+ ${counted(rest, "more term")}</span>`} ≥\u00a01</p>`;
}
