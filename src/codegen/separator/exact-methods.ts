/** The exact methods for a block that needs an LP or a flow, each with a rough count of its multiplications a point. */
import { partOf } from "../../analysis/submodular/branch-set.js";
import { countFaces, facesOf } from "../../analysis/submodular/faces.js";
import { bagTables } from "../../analysis/width/factors.js";
import type { Block, ComposedPart, Part, Plan, TreeDecomposition } from "../../analysis/plan.js";
import { decompose } from "../../analysis/width/tree-decomposition.js";
import { unreachable } from "../../base/unreachable.js";
import { allLiterals, degreeOf } from "../../model/polynomial.js";
import type { SubmodularTerm } from "../../model/submodular/term.js";
import type { DisjunctionData, NarrowData } from "../../runtime/separator/description.js";
import { narrowWork } from "../../runtime/separator/narrow.js";
import { finiteOrNull, pairsOf } from "./describe-domain.js";
import { termData } from "./term-data.js";

interface Cost {
  readonly work: number;
  /** About how many numbers the runtime holds for it. */
  readonly size: number;
  readonly variables: number;
  /** In about nanoseconds: a point, and one minimisation of the block less a linear function. */
  readonly time: number;
  readonly stepTime: number;
}

export type ExactMethod = Cost &
  ({ kind: "disjunction"; data: () => DisjunctionData } | { kind: "narrow"; data: () => NarrowData });

/** Below this, looking for a second method costs more than it saves. */
const LITTLE_WORK = 1e6;
/** The largest width, and the most branch variables, of the second method. */
const REACH = 10;
/** For each multiplication of a narrow block: its LP is degenerate, and takes more pivots than are counted. */
export const NARROW_TIME = 5;
/** To minimise over a table, and to bound the rounding. */
const TIME_PER_ENTRY = 25;
/** The simplex method for many pieces holds a dense inverse, and takes no more. */
const MOST_DENSE_VARIABLES = 8192;

/** The analysis picks the hull with the smallest LP, which need not be the one that separates fastest. */
export function fastestMethod(plan: Plan, block: Block, maxSize: number): ExactMethod | undefined {
  const { hull } = block;
  if (maxSize === 0 || hull === undefined) return undefined;
  switch (hull.kind) {
    case "disjunction":
    case "composed":
      return faster(asDisjunction(block, hull.parts, maxSize), () =>
        asNarrow(plan, block, decompose(block, REACH), maxSize),
      );
    case "bags":
      return faster(asNarrow(plan, block, hull.decomposition, maxSize), () => {
        const part = block.compounds.length === 0 ? partOf(block, block.polynomial, REACH) : undefined;
        return part && asDisjunction(block, [part], maxSize);
      });
    case "submodular":
    case "cycle":
      return undefined;
    default:
      return unreachable(hull);
  }
}

function faster(first: ExactMethod | undefined, findSecond: () => ExactMethod | undefined): ExactMethod | undefined {
  if (first !== undefined && first.work <= LITTLE_WORK) return first;
  const second = findSecond();
  return second !== undefined && second.work < (first?.work ?? Infinity) ? second : first;
}

function termsOf(part: Part | ComposedPart): readonly SubmodularTerm[] {
  return "terms" in part ? part.terms : [];
}

function asDisjunction(block: Block, parts: readonly Part[], maxSize: number): ExactMethod | undefined {
  const count = block.variables.length;
  let [pieces, size] = [0, 0];
  for (const { polynomial, branchVariables } of parts) {
    const faces = countFaces(block, branchVariables);
    pieces += faces;
    size += faces * (count + block.precedences.length + allLiterals(polynomial).length);
  }
  // A piece with submodular terms is an oracle, which is evaluated afresh for each variable.
  const literals = parts.flatMap(termsOf).reduce((sum, term) => sum + term.literals.length, 0);
  const isFlow =
    literals === 0 && (pieces === 1 || (pieces === 2 && parts.every(({ polynomial }) => degreeOf(polynomial) <= 3)));
  const passes = literals === 0 ? size : (count * (size + (pieces * literals) / parts.length)) / 10;
  if (size > maxSize || (!isFlow && count > MOST_DENSE_VARIABLES)) return undefined;
  const work = isFlow ? 100 * size * Math.log2(2 + count) : 200 * count * passes + 5 * pieces * count ** 3;
  // Measured from 8 to 2,048 faces: the more there are, the more sweeps a pivot takes.
  const time = isFlow ? work : (work * Math.sqrt(pieces)) / 12;
  const stepTime = isFlow ? work : work / count;
  return {
    kind: "disjunction",
    work,
    size,
    variables: count,
    time,
    stepTime,
    data: () => disjunctionData(block, parts),
  };
}

function disjunctionData(block: Block, parts: readonly Part[]): DisjunctionData {
  return {
    variables: Array.from(block.variables),
    ...(block.precedences.length > 0 && { precedences: pairsOf(block.precedences) }),
    pieces: parts.map((part) => ({
      terms: termData(part.polynomial, (local) => local),
      ...(termsOf(part).length > 0 && { submodularTerms: termsOf(part) }),
      switched: part.switched,
      faces: Array.from(facesOf(block, part.branchVariables), (face) =>
        part.branchVariables.map((variable) => (face[variable] === 1 ? variable : ~variable)),
      ),
    })),
  };
}

function asNarrow(
  plan: Plan,
  block: Block,
  decomposition: TreeDecomposition | undefined,
  maxSize: number,
): ExactMethod | undefined {
  if (decomposition === undefined) return undefined;
  const size = decomposition.bags.reduce((entries, bag) => entries + 2 ** bag.length, 0);
  if (size > maxSize) return undefined;
  const bags = bagTables(plan.definedTerms, block, decomposition).map((table, bag) => ({
    members: Array.from(decomposition.bags[bag]),
    parent: decomposition.parent[bag],
    values: Array.from(table, finiteOrNull),
  }));
  const variables = Array.from(block.variables);
  const work = narrowWork(bags, variables.length);
  const cost = { work, size, variables: variables.length, time: NARROW_TIME * work, stepTime: TIME_PER_ENTRY * size };
  return { kind: "narrow", ...cost, data: () => ({ variables, bags }) };
}
