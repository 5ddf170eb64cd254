/** Fixings, equal variables and precedences in the model's names, and where they come from. */
import { latticeOf } from "../analysis/lattice/lattice.js";
import { FREE, type Lattice, type Plan } from "../analysis/plan.js";
import { constraintCount, toUserValue, variableCount, type Model } from "../model/model.js";
import { shortList } from "./wording.js";

/** What the constraints, and the rows that were recovered, say about single binaries and pairs of them. */
export interface LatticeExplanation {
  fixed: Record<string, number>;
  /** Groups of variables that must be equal. The first stands for its group in the blocks. */
  equal: string[][];
  /** Pairs [upper, lower], with upper ≥ lower. */
  precedences: [string, string][];
  /** True if these leave no point, so that the model is infeasible. */
  contradictory: boolean;
}

export function explainLattice(model: Model, lattice: Lattice): LatticeExplanation {
  const { names } = model.variables;
  const fixed: [string, number][] = [];
  const equal = new Map<number, string[]>();
  for (let variable = 0; variable < names.length; variable++) {
    const representative = lattice.representative[variable];
    if (lattice.fixed[variable] !== FREE) {
      fixed.push([names[variable], toUserValue(model, variable, lattice.fixed[variable])]);
    } else if (representative !== variable) {
      const group = equal.get(representative) ?? [names[representative]];
      group.push(names[variable]);
      equal.set(representative, group);
    }
  }
  const precedences = Array.from({ length: lattice.precedences.length / 2 }, (_, pair): [string, string] => [
    names[lattice.precedences[2 * pair]],
    names[lattice.precedences[2 * pair + 1]],
  ]);
  // Object.fromEntries keeps a variable named __proto__ as a key.
  const { contradictory } = lattice;
  return { fixed: Object.fromEntries(fixed), equal: [...equal.values()], precedences, contradictory };
}

export interface LatticeFacts {
  /** Such as "from symmetry, in some optimum". */
  readonly title: string;
  /** Abridged, and none of them empty. */
  readonly lists: readonly (readonly [label: string, list: string])[];
  readonly contradictory: boolean;
}

interface Style {
  readonly mostNames: number;
  /** Of groups and of precedences. */
  readonly mostRelations: number;
  readonly atLeast: string;
}

/** What the user's constraints say, then what the rows from penalties add to that, and then those from symmetry. */
export function latticeFacts({ model, lattice }: Plan, style: Style): LatticeFacts[] {
  const { penalties = 0, symmetry = 0 } = model.addedRows ?? {};
  const rows = constraintCount(model);
  const layers = [
    ["from the constraints", rows - symmetry - penalties],
    ["from penalties, in some optimum", rows - symmetry],
    ["from symmetry, in some optimum", rows],
  ] as const;
  const facts: LatticeFacts[] = [];
  let before: LatticeExplanation = { fixed: {}, equal: [], precedences: [], contradictory: false };
  for (const [title, end] of layers) {
    const now = explainLattice(model, end === rows ? lattice : latticeOfFirst(model, lattice, end));
    const lists = listsOf(now, before, style);
    if (lists.length > 0 || now.contradictory) facts.push({ title, lists, contradictory: now.contradictory });
    if (end === rows || now.contradictory) break;
    before = now;
  }
  return facts;
}

function latticeOfFirst(model: Model, { readings }: Lattice, rows: number): Lattice {
  const early = (triples: Int32Array): Int32Array => triples.filter((_, at) => triples[at - (at % 3)] < rows);
  return latticeOf(variableCount(model), {
    fixings: early(readings.fixings),
    precedences: early(readings.precedences),
  });
}

/** Only what is new. */
function listsOf(now: LatticeExplanation, before: LatticeExplanation, style: Style): LatticeFacts["lists"] {
  const { mostNames, mostRelations, atLeast } = style;
  const added = (all: readonly string[][], earlier: readonly string[][]): readonly string[][] => {
    const known = new Set(earlier.map((names) => JSON.stringify(names)));
    return known.size === 0 ? all : all.filter((names) => !known.has(JSON.stringify(names)));
  };
  const chain = (group: string[]): string =>
    [...group.slice(0, mostNames), ...(group.length > mostNames ? ["…"] : [])].join(" = ");
  const fixed = Object.entries(now.fixed).filter(([name]) => !Object.hasOwn(before.fixed, name));
  const precedences = added(now.precedences, before.precedences);
  const lists = [
    ["fixed", shortList(fixed, mostNames, ([name, value]) => `${name} = ${value}`)],
    ["equal", shortList(added(now.equal, before.equal), mostRelations, chain)],
    ["precedences", shortList(precedences, mostRelations, (pair) => pair.join(atLeast))],
  ] as const;
  return lists.filter(([, list]) => list !== "");
}
