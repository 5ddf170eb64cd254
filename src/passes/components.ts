/** The parts of a model that share no term, no constraint and no defined term. Their objectives add up to its own, but for its constant. */
import { times, toNumber } from "../base/fraction.js";
import { IntList } from "../base/growable.js";
import { UnionFind } from "../base/union-find.js";
import { ConstraintList } from "../model/constraint-list.js";
import { operandsOf, withOperands, type DefinedTerm } from "../model/defined-terms.js";
import { exactConstant } from "../model/exact-value.js";
import { constraintCount, FIRST_DEFINED, isDefinedTerm, variableCount, type Model } from "../model/model.js";
import { termCount, TermList, variableOf, type Polynomial, type Square, type VariableId } from "../model/polynomial.js";
import { keepsSquares, withWrittenForm, writtenForm } from "../model/squares.js";

export interface Component {
  /** Its variables' numbers in the whole, ascending. */
  readonly variables: Int32Array;
  readonly model: Model;
}

/** A number for each variable, and then for each defined term. */
export interface Labelling {
  readonly labels: Int32Array;
  readonly count: number;
}

export function labelComponents(model: Model): Labelling {
  const { objective, definedTerms, constraints } = model;
  const size = variableCount(model);
  const sets = new UnionFind(size + definedTerms.length);
  /** Joins the factors of the terms first .. end-1 to each other, and to `node` if there is one. */
  function join({ starts, literals }: Polynomial, first: number, end: number, node = -1): void {
    for (let at = starts[first]; at < starts[end]; at++) {
      const own = nodeOf(size, variableOf(literals[at]));
      if (node < 0) node = own;
      else sets.join(node, own);
    }
  }
  const { rest, squares } = writtenForm(objective);
  for (const terms of new Set([objective, rest]))
    for (let term = 0; term < termCount(terms); term++) join(terms, term, term + 1);
  for (const { sum } of squares) join(sum, 0, termCount(sum));
  for (let row = 0; row < constraintCount(model); row++)
    join(constraints.terms, constraints.firstTerm[row], constraints.firstTerm[row + 1]);
  definedTerms.forEach((term, at) => {
    for (const operand of operandsOf(term)) join(operand, 0, termCount(operand), size + at);
  });
  return sets.labels();
}

/** The label of a constraint's variables. One with none goes with the label 0. */
export function labelOfConstraint(model: Model, { labels }: Labelling, constraint: number): number {
  const { terms, firstTerm } = model.constraints;
  if (firstTerm[constraint] === firstTerm[constraint + 1]) return 0;
  return labels[nodeOf(variableCount(model), variableOf(terms.literals[terms.starts[firstTerm[constraint]]]))];
}

/** One model for each label, and at least one. A label may stand for several components. */
export function splitModel(model: Model, labelling = labelComponents(model)): Component[] {
  const { labels, count } = labelling;
  const { objective, variables } = model;
  const size = variableCount(model);
  if (count <= 1 && !keepsSquares(objective)) {
    const all = new Int32Array(size).map((_, variable) => variable);
    return [
      { variables: all, model: { ...model, objective: { ...objective, constant: 0, exactConstant: undefined } } },
    ];
  }

  const parts = Array.from({ length: Math.max(1, count) }, () => ({
    members: new IntList(),
    definedTerms: [] as DefinedTerm[],
    terms: new TermList(),
    rest: keepsSquares(objective) ? new TermList() : undefined,
    squares: [] as Square[],
    rows: new ConstraintList(),
  }));
  const local = new Int32Array(labels.length);
  const renumber = (id: VariableId): VariableId => local[nodeOf(size, id)];
  const renumbered = (polynomial: Polynomial): Polynomial => ({
    ...new TermList().pushAll(polynomial, renumber).toPolynomial(polynomial.constant),
    exactConstant: polynomial.exactConstant,
  });
  const groups = new Map<Int32Array, Int32Array>();
  const regrouped = (group: Int32Array): Int32Array => {
    const own = groups.get(group) ?? group.map(renumber);
    groups.set(group, own);
    return own;
  };
  const partOf = ({ starts, literals }: Polynomial, term: number): (typeof parts)[number] =>
    parts[labels[nodeOf(size, variableOf(literals[starts[term]]))]];

  for (let variable = 0; variable < size; variable++) {
    local[variable] = parts[labels[variable]].members.length;
    parts[labels[variable]].members.push(variable);
  }
  model.definedTerms.forEach((term, at) => {
    const { definedTerms } = parts[labels[size + at]];
    local[size + at] = FIRST_DEFINED + definedTerms.push(withOperands(term, renumbered, regrouped)) - 1;
  });
  for (let term = 0; term < termCount(objective); term++)
    partOf(objective, term).terms.pushTermOf(objective, term, renumber);
  if (keepsSquares(objective)) {
    const { rest, squares } = writtenForm(objective);
    for (let term = 0; term < termCount(rest); term++) partOf(rest, term).rest?.pushTermOf(rest, term, renumber);
    for (const { weight, sum } of squares) partOf(sum, 0).squares.push({ weight, sum: renumbered(sum) });
  }
  for (let row = 0; row < constraintCount(model); row++)
    parts[labelOfConstraint(model, labelling, row)].rows.copy(model, row, renumber);

  return parts.map(({ members, definedTerms, terms, rest, squares, rows }) => {
    const own = members.view();
    const constant = squares.reduce((total, square) => total + valueAtZero(square), 0);
    const expanded = terms.toPolynomial(constant);
    return {
      variables: own,
      model: {
        ...model,
        variables: selectVariables(variables, own),
        definedTerms,
        objective: rest ? withWrittenForm(expanded, { rest: rest.toPolynomial(), squares }) : expanded,
        constraints: rows.finish(),
        warnings: [],
      },
    };
  });
}

/** For variables that nothing uses, in a model that keeps no squares. */
export function withoutVariables(model: Model, unused: Iterable<VariableId>): { model: Model; kept: Int32Array } {
  const labels = new Int32Array(variableCount(model) + model.definedTerms.length);
  for (const variable of unused) labels[variable] = 1;
  const [{ variables: kept, model: part }] = splitModel(model, { labels, count: 2 });
  const { constant, exactConstant } = model.objective;
  return { model: { ...part, objective: { ...part.objective, constant, exactConstant } }, kept };
}

export function selectVariables(
  { names, kinds, lower, upper }: Model["variables"],
  kept: Int32Array,
): Model["variables"] {
  const selected = {
    names: new Array<string>(kept.length),
    kinds: new Array<(typeof kinds)[number]>(kept.length),
    lower: new Float64Array(kept.length),
    upper: new Float64Array(kept.length),
  };
  for (let at = 0; at < kept.length; at++) {
    selected.names[at] = names[kept[at]];
    selected.kinds[at] = kinds[kept[at]];
    selected.lower[at] = lower[kept[at]];
    selected.upper[at] = upper[kept[at]];
  }
  return selected;
}

function valueAtZero({ weight, sum }: Square): number {
  return toNumber(times(weight, times(exactConstant(sum), exactConstant(sum))));
}

function nodeOf(size: number, id: VariableId): number {
  return isDefinedTerm(id) ? size + id - FIRST_DEFINED : id;
}
