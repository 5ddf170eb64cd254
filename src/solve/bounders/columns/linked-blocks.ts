/** The decomposition of a model whose variables fall into blocks, of which several may be alike. */
import { constraintCount, type Model } from "../../../model/model.js";
import { termCount, termLiterals, variableOf } from "../../../model/polynomial.js";
import type { Child } from "../../search/bounder.js";
import { fixBinary, type Decisions } from "../../search/decisions.js";
import type { Box } from "../../search/ranges.js";
import { scaledRow } from "../row-sides.js";
import {
  addTerm,
  FREE,
  formsOfRow,
  keyOf,
  zeroForm,
  type Block,
  type Decomposition,
  type Form,
  type Group,
  type Image,
  type Share,
} from "./decomposition.js";
import { blockOfRow, type Layout } from "./layout.js";

const FRACTION = 1e-6;

/** The model's rows are of degree 2 at most, and all but the linking rows lie within a block. */
export function linkedBlocks(model: Model, { blocks, blockOf, linking }: Layout): Decomposition {
  const itemOf = new Int32Array(blockOf.length);
  for (const variables of blocks) variables.forEach((variable, item) => (itemOf[variable] = item));
  const imageOf = (variable: number): Image => [0, 1, itemOf[variable]];
  const built = blocks.map((variables) => ({
    cost: zeroForm(variables.length),
    products: [] as Block["products"][number][],
    sides: [] as Form[],
    links: variables.map((): [number, number][] => []),
  }));
  const { objective } = model;
  for (let term = 0; term < termCount(objective); term++) {
    const { cost, products } = built[blockOf[variableOf(objective.literals[objective.starts[term]])]];
    const literals = termLiterals(objective, term);
    if (literals.length <= 2) addTerm(cost, 1, objective, term, imageOf);
    else {
      const local = Array.from(literals, (literal) => 2 * itemOf[variableOf(literal)] + (literal & 1));
      products.push({ coefficient: objective.coefficients[term], literals: local });
    }
  }
  for (let row = 0; row < constraintCount(model); row++) {
    const own = blockOfRow(model, row, blockOf);
    if (!linking.includes(row)) built[own].sides.push(...formsOfRow(model, row, blocks[own].length, imageOf));
  }
  // The master's tolerances and its box of prices are for coefficients of about 1.
  const links = linking.map((row) => scaledRow(model, row));
  links.forEach(({ variables, coefficients }, link) => {
    for (let at = 0; at < variables.length; at++)
      built[blockOf[variables[at]]].links[itemOf[variables[at]]].push([link, coefficients[at]]);
  });
  const keys = built.map((block) => `${keyOf(block)}|${block.cost.linear.join()}|${block.links.join(";")}`);
  const distinct = [...new Set(keys)];
  const kindOf = keys.map((key) => distinct.indexOf(key));
  return {
    restrictsPairs: false,
    constant: objective.constant,
    kinds: distinct.map((key) => built[keys.indexOf(key)]),
    kindOf,
    links,
    groupsAt: (node) => groupsAt(blocks, kindOf, node),
    pointOf: (shares) => pointOf(blocks, blockOf.length, shares),
    fix({ group, items }, { lower, upper }) {
      blocks[group.blocks[0]].forEach((own, item) => (lower[own] = upper[own] = Number(items.includes(item))));
    },
    // Blocks are alike in doubles, which is to be trusted only where those are the true numbers.
    symmetricBranch: hasLongNumbers(model) ? undefined : (shares) => symmetricBranch(blocks, shares),
  };
}

function hasLongNumbers({ objective, constraints }: Model): boolean {
  return [objective.exact, constraints.terms.exact, constraints.exactSides].some((numbers) => numbers?.size);
}

function groupsAt(blocks: Layout["blocks"], kindOf: readonly number[], { lower, upper }: Box): Group[] {
  const groups = new Map<string, Group & { blocks: number[] }>();
  blocks.forEach((variables, block) => {
    const states = Uint8Array.from(variables, (own) => (lower[own] < upper[own] ? FREE : lower[own]));
    const key = `${kindOf[block]} ${states.join("")}`;
    const group = groups.get(key) ?? { kind: kindOf[block], blocks: [], states, together: [], apart: [] };
    groups.set(key, group);
    group.blocks.push(block);
  });
  return [...groups.values()];
}

/** A group's columns fill its blocks one after the other, the heaviest first. */
function pointOf(blocks: Layout["blocks"], size: number, shares: readonly Share[]): Float64Array {
  const point = new Float64Array(size);
  const filled = new Map<Group, number>();
  for (const { group, items, weight } of shares.toSorted((a, b) => b.weight - a.weight)) {
    const from = filled.get(group) ?? 0;
    filled.set(group, from + weight);
    group.blocks.forEach((block, place) => {
      const part = Math.min(from + weight, place + 1) - Math.max(from, place);
      if (part > 0) for (const item of items) point[blocks[block][item]] += part;
    });
  }
  return point;
}

/** Either the first block of a group has an item, or none of them does (Ostrowski, Linderoth, Rossi and Smriglio). */
function symmetricBranch(blocks: Layout["blocks"], shares: readonly Share[]): Child[] | undefined {
  const fractional = shares.filter(({ weight }) => Math.abs(weight - Math.round(weight)) > FRACTION);
  if (fractional.every(({ group }) => group.blocks.length === 1)) return undefined;
  const choices = [...new Set(fractional.map((share) => share.group))].flatMap((group) => {
    const [totals, counts] = [0, 0].map(() => new Float64Array(group.states.length));
    for (const { items, weight } of fractional.filter((share) => share.group === group))
      for (const item of items) [totals[item], counts[item]] = [totals[item] + weight, counts[item] + 1];
    return Array.from(totals, (total, item) => {
      // An item that the group has in full only tells its first block from the others, for later branches.
      const score = Math.max(0, Math.min(total, 1 - total)) + (group.blocks.length > 1 ? FRACTION * counts[item] : 0);
      return { group, item, score: group.states[item] === FREE ? score : 0 };
    });
  });
  const { group, item, score } = choices.reduce((best, choice) => (choice.score > best.score ? choice : best));
  if (score === 0) return undefined;
  const variables = group.blocks.map((block) => blocks[block][item]);
  const none = variables.reduce((list: Decisions, variable) => fixBinary(list, variable, 0), []);
  return [{ decisions: fixBinary([], variables[0], 1) }, { decisions: none }];
}
