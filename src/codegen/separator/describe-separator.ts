/** Plan → the runtime's description: each block goes to its fastest exact method, or else gets valid cuts. */
import type { FormulationOptions } from "../../analysis/choice/choice.js";
import { DEFAULT_MAX_SIZE } from "../../analysis/choice/choose.js";
import { composedParts } from "../../analysis/submodular/composition.js";
import type { SubmodularTerm } from "../../model/submodular/term.js";
import { withNegativeProducts } from "../../runtime/functions/negative-products.js";
import { isOneProduct, type Block, type Plan } from "../../analysis/plan.js";
import { unreachable } from "../../base/unreachable.js";
import { counted, fail } from "../../model/diagnostics.js";
import { variableOf, type Polynomial, type VariableId } from "../../model/polynomial.js";
import type {
  BudgetedData,
  CycleData,
  DisjunctionData,
  Guarded,
  NarrowData,
  SeparatorData,
  Term,
} from "../../runtime/separator/description.js";
import { toModelLiteral } from "../block-products.js";
import { shareCallBudget, type Use } from "./call-budget.js";
import { describeDomain } from "./describe-domain.js";
import { fastestMethod, NARROW_TIME, type ExactMethod } from "./exact-methods.js";
import { requireCuts } from "./require-cuts.js";
import { factorOf, objectiveMinima, termData, type Numbering } from "./term-data.js";

export type SeparationMethod = "submodular" | "cycle" | "disjunction" | "narrow" | "budgeted" | "inexact";

export interface Description {
  readonly data: SeparatorData;
  /** Proven: every cut attains the envelope. */
  readonly exact: boolean;
  /** One for each block of the plan. */
  readonly methods: readonly SeparationMethod[];
}

/** The budget of non-zeros also bounds the multiplications for one point, where a call has no budget of its own. */
const WORK_PER_NONZERO = 4000;

/** What the exact methods of the remaining blocks may still take, all together. */
interface Budget {
  size: number;
  work: number;
}

interface Parts {
  readonly submodular: Term[];
  readonly submodularTerms: SubmodularTerm[];
  readonly cycles: CycleData[];
  readonly disjunctions: DisjunctionData[];
  readonly narrow: NarrowData[];
  readonly budgeted: BudgetedData[];
  readonly products: Term[];
  readonly compounds: Term[];
}

export function describeSeparator(plan: Plan, options: FormulationOptions, use: Use = "callback"): Description {
  const { model } = plan;
  const { formulation = "auto", maxSize = DEFAULT_MAX_SIZE } = options;
  const domain = describeDomain(plan);
  const { minima, numbering } = objectiveMinima(model);
  const parts: Parts = {
    submodular: [],
    submodularTerms: [],
    cycles: [],
    disjunctions: [],
    narrow: [],
    budgeted: [],
    products: [],
    compounds: [],
  };
  const budget: Budget = { size: formulation === "cycles" ? 0 : maxSize, work: WORK_PER_NONZERO * maxSize };
  const found = plan.blocks.map((block) => addClosedForm(parts, plan, block));
  const hullSize = (number: number): number => plan.blocks[number].hull?.size ?? 0;
  const open = [...found.keys()].filter((number) => found[number] === undefined);
  open.sort((a, b) => hullSize(a) - hullSize(b));
  const fitting = open.map((number) => takeFastest(plan, plan.blocks[number], budget));
  const { steps, fallbackSteps, exactTime, cycleWork } = shareCallBudget(plan, fitting, options, use);
  fitting.forEach((method, at) => {
    if (method === undefined || steps[at] === 0) return;
    const block = plan.blocks[open[at]];
    const guard = (): Guarded => ({ fallback: { steps: fallbackSteps[at], ...inexactTerms(block, numbering) } });
    found[open[at]] =
      steps[at] < Infinity
        ? addBudgeted(parts, block, method, steps[at], numbering)
        : addExact(parts, method, use === "once" ? guard() : {});
  });
  const methods = plan.blocks.map((block, number): SeparationMethod => {
    if (found[number] === undefined && formulation === "hull") refuseInexact(plan, block);
    return found[number] ?? addInexact(parts, block, numbering);
  });
  const exact = !methods.includes("inexact") && !methods.includes("budgeted");
  const hasShapes =
    minima.some(({ shape }) => shape !== undefined) || plan.blocks.some(({ structure }) => structure.rules);
  const data: SeparatorData = {
    format: hasShapes || parts.budgeted.length > 0 ? 2 : 1,
    sense: model.sense,
    ...domain,
    objective: termData(model.objective, numbering),
    minima,
    linear: termData(plan.linear, numbering),
    ...parts,
    ...(!exact && { cycleWork }),
    ...(use === "once" && { cycleWork, narrowWork: exactTime / NARROW_TIME }),
  };
  requireCuts(model.file, data);
  return { data, exact, methods };
}

function addClosedForm(parts: Parts, plan: Plan, block: Block): SeparationMethod | undefined {
  const { variables, polynomial, hull } = block;
  const addProducts = (products: Polynomial): SeparationMethod => {
    termData(products, (local) => variables[local], parts.submodular);
    return "submodular";
  };
  if (isOneProduct(block)) return addProducts(polynomial);
  // The analysis may have preferred bags for their smaller LP, but nothing separates faster than the greedy algorithm.
  const scope = { variables: plan.model.variables, definedTerms: plan.definedTerms };
  const part = block.structure.rules && hull && composedParts(scope, block, 1, 0)?.[0];
  if (part !== undefined) {
    for (const term of part.terms)
      parts.submodularTerms.push({
        ...term,
        literals: term.literals.map((literal) => toModelLiteral(variables, literal)),
      });
    return addProducts(withNegativeProducts(part.polynomial, part.switched));
  }
  switch (hull?.kind) {
    case "submodular":
      return addProducts(withNegativeProducts(polynomial, hull.switched));
    case "cycle":
      parts.cycles.push(cycleData(block, hull.cycle));
      return "cycle";
    case "composed":
    case "disjunction":
    case "bags":
    case undefined:
      return undefined;
    default:
      return unreachable(hull);
  }
}

function cycleData({ variables, polynomial }: Block, cycle: readonly VariableId[]): CycleData {
  const position = new Int32Array(cycle.length);
  cycle.forEach((local, at) => (position[local] = at));
  const weights = cycle.map(() => 0);
  polynomial.coefficients.forEach((weight, term) => {
    const [a, b] = [0, 1].map((end) => position[variableOf(polynomial.literals[polynomial.starts[term] + end])]);
    weights[(a + 1) % cycle.length === b ? a : b] = weight;
  });
  return { variables: cycle.map((local) => variables[local]), weights };
}

function takeFastest(plan: Plan, block: Block, budget: Budget): ExactMethod | undefined {
  const method = fastestMethod(plan, block, budget.size);
  if (method === undefined || method.work > budget.work) return undefined;
  budget.size -= method.size;
  budget.work -= method.work;
  return method;
}

function addBudgeted(
  parts: Parts,
  block: Block,
  method: ExactMethod,
  steps: number,
  numbering: Numbering,
): SeparationMethod {
  parts.budgeted.push({ steps, ...method.data(), ...inexactTerms(block, numbering) });
  return "budgeted";
}

function addExact(parts: Parts, method: ExactMethod, guard: Guarded): SeparationMethod {
  if (method.kind === "narrow") parts.narrow.push({ ...method.data(), ...guard });
  else parts.disjunctions.push({ ...method.data(), ...guard });
  return method.kind;
}

function inexactTerms(block: Block, numbering: Numbering): Pick<Parts, "products" | "compounds"> {
  const terms = { products: [], compounds: [] };
  addInexact(terms, block, numbering);
  return terms;
}

function addInexact(
  parts: Pick<Parts, "products" | "compounds">,
  { variables, polynomial, compounds }: Block,
  numbering: Numbering,
): SeparationMethod {
  termData(polynomial, (local) => variables[local], parts.products);
  for (const { coefficient, literals } of compounds) {
    parts.compounds.push([coefficient, ...literals.map((literal) => factorOf(literal, numbering))]);
  }
  return "inexact";
}

function refuseInexact({ model }: Plan, { variables, hull }: Block): never {
  const block = `the block of ${counted(variables.length, "variable")} that holds ${model.variables.names[variables[0]]}`;
  return fail("limit", {
    file: model.file,
    code: "hull-too-large",
    message:
      hull === undefined ? `no exact method was found for ${block}` : `separating ${block} exactly is past the budget`,
    hint: `${hull === undefined ? "leave" : "raise --max-size, or leave"} out --formulation hull to get valid but weaker cuts`,
  });
}
