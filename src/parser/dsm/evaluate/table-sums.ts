/**
 * Reads Σ weight(…) · entry(k, l) · x[…, k] · y[…, l] as one table for each value of the other indices, all with the
 * same entries. So sum(F[i, j]*D[k, l]*x[i, k]*x[j, l] for …) costs 2n² turns, and not n⁴.
 */
import { denominatorOf } from "../../../model/decimals.js";
import { literalOf, variableOf, type VariableId } from "../../../model/polynomial.js";
import { ascending, type Accumulator } from "../algebra/accumulator.js";
import { isFormula, isLinear, Term } from "../algebra/formula.js";
import { orUndefined, SourceError } from "../source-error.js";
import { operandsOf, withoutBrackets, type Call, type Clause, type Expression } from "../syntax/tree.js";
import { Family } from "../values/family.js";
import { compare, divide, fromDouble, isInfinite, multiply, toDouble, type Rational } from "../values/rational.js";
import { asQuantity } from "./code.js";
import { compileCondition } from "./conditions.js";
import { compileLoop } from "./loops.js";
import type { Local, Scope } from "./scope.js";

/** Smaller or sparser tables save little, and larger ones take long to fill for a sum that may turn out to be none. */
const ENTRIES = { leastNonzeros: 64, most: 1_000_000 };

interface Factor {
  readonly node: Expression;
  readonly isDivisor: boolean;
}

/** The data of a product, and the filters that guard it. */
interface Part {
  readonly factors: Factor[];
  readonly filters: Expression[];
}

/** A clause, and the variable that runs through a group with it. */
interface Side {
  readonly clause: Clause;
  readonly variable: Expression;
}

interface Layout {
  readonly outer: readonly Clause[];
  readonly sides: readonly Side[];
  readonly weight: Part;
  readonly entry: Part;
}

interface Entries {
  readonly exact: readonly Rational[];
  readonly doubles: Float64Array;
}

interface Turn {
  readonly weight: Rational;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** Adds scale times the sum as tables. False, with nothing added, if it has to be added product by product. */
export type TableSum = (sum: Accumulator, scale: Rational) => boolean;

/** Undefined if the generator does not have the form. */
export function compileTableSum(node: Call, scope: Scope): TableSum | undefined {
  const { result, cost } = scope.measure(() => {
    const layout = layoutOf(node, scope);
    return layout && compileLayout(node, layout, scope);
  });
  scope.discount(cost);
  return result;
}

function factorsOf(expression: Expression): Factor[] {
  const node = withoutBrackets(expression);
  if (node.kind !== "product" || node.operators.includes("mod")) return [{ node, isDivisor: false }];
  return node.operands.flatMap((operand, at) =>
    node.operators[at - 1] === "/" ? [{ node: operand, isDivisor: true }] : factorsOf(operand),
  );
}

function isVariable({ node, isDivisor }: Factor, scope: Scope): boolean {
  if (isDivisor || node.kind !== "subscript" || node.target.kind !== "name") return false;
  const global = scope.globals.get(node.target.name);
  const family = global && "value" in global ? global.value : undefined;
  return family instanceof Family && family.domain.lengths.length > 0 && isFormula(family.valueAt(0));
}

/** Looks for two clauses, the later the better, on which nothing but the entries and one variable each depend. */
function layoutOf({ items: [item], clauses }: Call, scope: Scope): Layout | undefined {
  const factors = factorsOf(item);
  const variables = factors.filter((factor) => isVariable(factor, scope));
  if (clauses.length < 2 || variables.length !== 2) return undefined;
  const data = factors.filter((factor) => !variables.includes(factor));
  const filters = clauses.flatMap(({ filter }) => (filter ? operandsOf(filter, "and") : []));
  const nodes = [...factors.map(({ node }) => node), ...filters, ...clauses.map(({ source }) => source)];
  const { levels, body: uses } = compileLoop(
    clauses,
    scope,
    () => new Map(nodes.map((node) => [node, [...usesOf(node, scope)]])),
  );
  /** The clauses whose indices it reads; −1 stands for those from around the sum. */
  const clausesIn = (node: Expression): number[] =>
    (uses.get(node) ?? []).map((local) => levels.findIndex(({ locals }) => locals.includes(local)));

  for (let second = clauses.length - 1; second > 0; second--)
    for (let first = second - 1; first >= 0; first--) {
      const isInner = (clause: number): boolean => clause === first || clause === second;
      const isOfEntry = (node: Expression): boolean => clausesIn(node).some(isInner);
      const isMixed = (node: Expression): boolean => isOfEntry(node) && !clausesIn(node).every(isInner);
      const outer = clauses.filter((_, at) => !isInner(at));
      const sides = [first, second].flatMap((at) => {
        const users = variables.filter(({ node }) => clausesIn(node).includes(at));
        const isFixed = clausesIn(clauses[at].source).length === 0;
        return isFixed && users.length === 1 ? [{ clause: clauses[at], variable: users[0].node }] : [];
      });
      if (sides.length < 2 || sides[0].variable === sides[1].variable) continue;
      // With no other index, there is one table, and nothing to share.
      if (!sides.some(({ variable }) => isMixed(variable)) || outer.some(({ source }) => isOfEntry(source))) continue;
      if (data.some(({ node }) => isMixed(node)) || filters.some(isMixed)) continue;
      const [weight, entry] = [false, true].map((wanted) => ({
        factors: data.filter(({ node }) => isOfEntry(node) === wanted),
        filters: filters.filter((filter) => isOfEntry(filter) === wanted),
      }));
      return { outer, sides, weight, entry };
    }
  return undefined;
}

function usesOf(node: Expression, scope: Scope): ReadonlySet<Local> {
  return scope.measure(() => scope.compile(node)).uses;
}

function compileLayout(node: Call, { outer, sides, weight, entry }: Layout, scope: Scope): TableSum {
  const { tables, budget } = scope.surroundings.algebra;
  const entriesOnce = compileEntries(sides, entry, scope);
  const turnsOf = compileTurns(outer, sides, weight, scope);
  const isInOrder = sides.every(({ clause }, at) => clause === node.clauses[outer.length + at]);
  const span = { start: node.start, end: node.end };
  let isHopeless = false;

  return (sum, scale) => {
    if (sum !== tables.target || isHopeless || isInfinite(scale)) return false;
    // An error is left to the plain sum, which may never come to the operand that has it.
    const turns = orUndefined(() => (entriesOnce.mayFit() ? turnsOf() : undefined));
    const areDisjoint = turns?.map(({ rows, columns }) => tables.areDisjoint(rows, columns));
    if (areDisjoint && !areDisjoint.includes(true)) return false;
    const entries = turns && orUndefined(entriesOnce.get);
    isHopeless = entries === undefined;
    if (!turns || !areDisjoint || !entries) return false;

    tables.isInOrder &&= isInOrder;
    turns.forEach(({ weight: own, rows, columns }, at) => {
      const total = multiply(own, scale);
      if (areDisjoint[at]) return sum.add(tables.add({ rows, columns, entries: entries.doubles, span }), total);
      budget.spend(entries.exact.length);
      entries.exact.forEach((value, place) => {
        if (value === 0) return;
        const pair = new Set([rows[Math.floor(place / columns.length)], columns[place % columns.length]]);
        sum.add(new Term(value, Array.from(pair, (variable) => literalOf(variable)).sort(ascending)), total);
      });
    });
    return true;
  };
}

function unfit(): SourceError {
  return new SourceError("no-table", "this sum is no table");
}

/** The product of the data. */
function compileFactors(factors: readonly Factor[], scope: Scope): () => Rational {
  const codes = factors.map(({ node }) => scope.compile(node));
  return () =>
    factors.reduce<Rational>((product, { node, isDivisor }, at) => {
      const value = asQuantity(codes[at].evaluate(), node);
      if (isFormula(value) || isInfinite(value)) throw unfit();
      return isDivisor ? divide(product, value) : multiply(product, value);
    }, 1);
}

const unfiltered = (clause: Clause): Clause => ({ ...clause, filter: undefined });

function compileEntries(
  sides: readonly Side[],
  { factors, filters }: Part,
  scope: Scope,
): { mayFit: () => boolean; get: () => Entries } {
  const { levels, body, run } = compileLoop(
    sides.map(({ clause }) => unfiltered(clause)),
    scope,
    () => ({ tests: filters.map((filter) => compileCondition(filter, scope)), value: compileFactors(factors, scope) }),
  );
  function fill(): Entries {
    const exact: Rational[] = [];
    run(() => exact.push(body.tests.every((holds) => holds()) ? body.value() : 0));
    const doubles = Float64Array.from(exact, toDouble);
    // A double that looks exact must be so.
    const misleads = (value: number, at: number): boolean =>
      denominatorOf(value) > 0 && compare(fromDouble(value), exact[at]) !== 0;
    if (doubles.filter(Boolean).length < ENTRIES.leastNonzeros || doubles.some(misleads)) throw unfit();
    return { exact, doubles };
  }
  let entries: Entries | undefined;
  return {
    mayFit() {
      const size = levels[0].source().size * levels[1].source().size;
      return size >= ENTRIES.leastNonzeros && size <= ENTRIES.most;
    },
    get: () => (entries ??= fill()),
  };
}

/** The turns of the other clauses whose weight is not 0. */
function compileTurns(outer: readonly Clause[], sides: readonly Side[], part: Part, scope: Scope): () => Turn[] {
  const { factors, filters } = part;
  const compileBody = (): (() => Turn | undefined) => {
    const tests = outer.length > 0 ? [] : filters.map((filter) => compileCondition(filter, scope));
    const weight = compileFactors(factors, scope);
    const [rows, columns] = sides.map((side) => compileGroup(side, scope));
    return () => (tests.every((holds) => holds()) ? { weight: weight(), rows: rows(), columns: columns() } : undefined);
  };
  // On the last clause, the filters narrow the loop as they would the whole one.
  const filter = conjunctionOf(filters);
  const clauses = outer.map((clause, at) => (at === outer.length - 1 ? { ...clause, filter } : unfiltered(clause)));
  const { body, run } =
    clauses.length > 0
      ? compileLoop(clauses, scope, compileBody)
      : { body: compileBody(), run: (visit: () => void) => visit() };
  return () => {
    const turns: Turn[] = [];
    run(() => {
      const turn = body();
      if (turn !== undefined && turn.weight !== 0) turns.push(turn);
    });
    return turns;
  };
}

function conjunctionOf(operands: Expression[]): Expression | undefined {
  if (operands.length < 2) return operands.at(0);
  const { start, end } = operands[0];
  return { kind: "logic", operands, operators: operands.slice(1).map(() => "and"), start, end };
}

/** The binaries that a variable runs through, worked out once for each value of its other indices. */
function compileGroup({ clause, variable }: Side, scope: Scope): () => Int32Array {
  const { result: loop, uses } = scope.measure(() =>
    compileLoop([unfiltered(clause)], scope, () => scope.compile(variable)),
  );
  const known = new Map<string, Int32Array>();
  function list(): Int32Array {
    const members: VariableId[] = [];
    loop.run(() => {
      const value = loop.body.evaluate();
      if (!isFormula(value) || !isLinear(value) || value.coefficient !== 1) throw unfit();
      members.push(variableOf(value.literals[0]));
    });
    return scope.surroundings.algebra.tables.groupOf(members);
  }
  return () => {
    const indices = Array.from(uses, ({ value }) => value);
    if (indices.some((value) => typeof value === "object")) return list();
    const key = indices.map((value) => (typeof value === "string" ? JSON.stringify(value) : value)).join();
    const group = known.get(key) ?? list();
    known.set(key, group);
    return group;
  };
}
