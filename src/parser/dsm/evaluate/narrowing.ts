/**
 * Uses a loop's filters to find the few members worth visiting, so that `for j in V if (i, j) in E` or
 * `for t in ties if t.from == p` costs the number of matches. The filter is still tested on each of them, so a
 * narrowing may keep too many, and where it cannot tell it keeps all.
 */
import { ascending } from "../algebra/accumulator.js";
import { orUndefined } from "../source-error.js";
import { operandsOf, withoutBrackets, type Clause, type Expression } from "../syntax/tree.js";
import { KeyIndex } from "../values/key-index.js";
import { asSet, checkMembers, Range, SetValue } from "../values/sets.js";
import { flatten, type Key, type Sequence, type Value } from "../values/value.js";
import { compileCondition } from "./conditions.js";
import type { Local, Scope } from "./scope.js";

/** One clause of a loop, compiled. */
export interface Level {
  readonly clause: Clause;
  readonly source: () => Sequence;
  /** Whether its source is the same for all values of the loop's earlier indices. */
  readonly isIndependent: boolean;
  readonly locals: readonly Local[];
  readonly bind: (member: Value) => void;
  readonly filter: (() => boolean) | undefined;
  /** The steps that one turn takes before the next level starts. */
  cost: number;
  member: Value;
}

/** The ascending positions in the source that may pass, or undefined for all. */
export type Narrowing = (source: Sequence) => ArrayLike<number> | undefined;

/** A shorter source is scanned. */
const SHORTEST_NARROWED = 8;
const GROUPING_STEPS = 30;
/** The most positions of a range that are listed. */
const WIDEST_WINDOW = 4096;

interface Site {
  readonly level: Level;
  /** The indices of the clauses after it, which have no value yet. */
  readonly later: readonly Local[];
  readonly scope: Scope;
}

/** "known": it has a value before this level starts. "own": it depends on this level's indices and no other. */
interface Side {
  readonly role: "known" | "own" | "open";
  readonly evaluate: () => Value;
  /** Whether it is this level's whole member. */
  readonly isMember: boolean;
}

export function compileNarrowing(levels: readonly Level[], depth: number, scope: Scope): Narrowing | undefined {
  const filters = levels.slice(depth).flatMap(({ clause }) => clause.filter ?? []);
  const site = { level: levels[depth], later: levels.slice(depth + 1).flatMap((level) => level.locals), scope };
  const { result: narrowing, cost } = scope.measure(() => narrowByAll(filters, site));
  scope.discount(cost);
  if (narrowing === undefined) return undefined;
  return (source) => {
    if (source.size < SHORTEST_NARROWED) return undefined;
    scope.surroundings.budget.spend(cost + GROUPING_STEPS);
    return narrowing(source);
  };
}

function narrowByAll(conditions: readonly Expression[], site: Site): Narrowing | undefined {
  const conjuncts = conditions.flatMap((condition) => operandsOf(condition, "and"));
  const parts = conjuncts.flatMap((conjunct) => narrowBy(conjunct, site) ?? []);
  const window = narrowByBounds(conjuncts, site);
  if (window) parts.push(window);
  if (parts.length === 0) return undefined;
  return (source) => {
    let fewest: ArrayLike<number> | undefined;
    for (const part of parts) {
      // An error here is the filter's to report, if it ever comes to that operand.
      const positions = orUndefined(() => part(source));
      if (positions && positions.length < (fewest?.length ?? source.size)) fewest = positions;
    }
    return fewest;
  };
}

function narrowBy(condition: Expression, site: Site): Narrowing | undefined {
  const { result: holds, uses } = site.scope.measure(() => compileCondition(condition, site.scope));
  if (![...site.level.locals, ...site.later].some((local) => uses.has(local))) return () => (holds() ? undefined : []);
  if (condition.kind === "logic" && condition.operators[0] === "or")
    return narrowByAny(operandsOf(condition, "or"), site);
  if (condition.kind !== "comparison" || condition.operators.length > 1) return undefined;
  const [left, right] = condition.operands;
  if (condition.operators[0] === "in") return narrowByMembership(withoutBrackets(left), sideOf(right, site), site);
  if (condition.operators[0] !== "==") return undefined;
  const sides = [sideOf(left, site), sideOf(right, site)];
  const [own, known] = ["own", "known"].map((role) => sides.find((side) => side.role === role));
  if (!own || !known) return undefined;
  const matches = matcherOf(own, site);
  return (source) => matches(source, flatten([known.evaluate()]));
}

function narrowByAny(conditions: readonly Expression[], site: Site): Narrowing | undefined {
  const parts = conditions.flatMap((condition) => narrowByAll([condition], site) ?? []);
  if (parts.length < conditions.length) return undefined;
  return (source) =>
    merged(
      parts.map((part) => part(source)),
      site,
    );
}

function merged(lists: readonly (ArrayLike<number> | undefined)[], site: Site): number[] | undefined {
  const all: number[] = [];
  for (const list of lists) {
    if (list === undefined) return undefined;
    site.scope.surroundings.budget.spend(10 * (list.length + 1));
    for (let at = 0; at < list.length; at++) all.push(list[at]);
  }
  return all.sort(ascending).filter((position, at) => position !== all[at - 1]);
}

/** `j in N[i]`, and `(i, j) in E`: the members of the set that agree with what is known say what j can be. */
function narrowByMembership(item: Expression, container: Side, site: Site): Narrowing | undefined {
  const { budget } = site.scope.surroundings;
  const sides = (item.kind === "tuple" ? item.items : [item]).map((part) => sideOf(part, site));
  const own = sides.findIndex((side) => side.role === "own");
  if (container.role !== "known" || own < 0) return undefined;
  const known = sides.flatMap((side, at) => (side.role === "known" ? at : []));
  const matches = matcherOf(sides[own], site);
  const groupsOf = grouping(site, (member) => {
    const keys = flatten([member]);
    return known.map((at) => keys[at]);
  });
  return (source) => {
    const set = asSet(container.evaluate(), budget);
    if (sides.length > 1 && set.arities.some((arity) => arity !== sides.length)) return undefined;
    const keys = flatten(known.map((at) => sides[at].evaluate()));
    if (keys.length !== known.length) return undefined;
    const agreeing = known.length > 0 ? groupsOf(set, keys) : set.size < source.size ? everyPosition(set) : undefined;
    if (agreeing === undefined || agreeing.length >= source.size) return undefined;
    const candidates = agreeing.map((position) => flatten([set.at(position)]));
    return merged(
      candidates.map((member) => matches(source, sides.length > 1 ? [member[own]] : member)),
      site,
    );
  };
}

function everyPosition(sequence: Sequence): number[] {
  return Array.from({ length: sequence.size }, (_, position) => position);
}

/** `i < j and j <= i + 3` over a range. */
function narrowByBounds(conjuncts: readonly Expression[], site: Site): Narrowing | undefined {
  const lower: Side[] = [];
  const upper: Side[] = [];
  for (const conjunct of conjuncts) {
    if (conjunct.kind !== "comparison") continue;
    conjunct.operators.forEach((operator, at) => {
      if (!/[<>]/.test(operator)) return;
      const pair = [sideOf(conjunct.operands[at], site), sideOf(conjunct.operands[at + 1], site)];
      const [small, large] = operator.startsWith("<") ? pair : pair.reverse();
      if (large.isMember && small.role === "known") lower.push(small);
      if (small.isMember && large.role === "known") upper.push(large);
    });
  }
  if (lower.length + upper.length === 0) return undefined;
  const integers = (sides: Side[]): number[] =>
    sides.map((side) => side.evaluate()).filter((value) => typeof value === "number");
  return (source) => {
    if (!(source instanceof Range)) return undefined;
    const first = Math.max(source.first, ...integers(lower)) - source.first;
    const length = Math.min(source.at(source.size - 1), ...integers(upper)) - source.first - first + 1;
    if (length > WIDEST_WINDOW || 4 * length > source.size) return undefined;
    return Array.from({ length }, (_, at) => first + at);
  };
}

function sideOf(node: Expression, { level, later, scope }: Site): Side {
  const { result, uses } = scope.measure(() => scope.compile(node));
  const own = level.locals.filter((local) => uses.has(local)).length;
  const role =
    own === 0 ? (later.some((local) => uses.has(local)) ? "open" : "known") : own === uses.size ? "own" : "open";
  const isMember = role === "own" && withoutBrackets(node).kind === "name" && level.clause.pattern?.kind === "name";
  return { role, evaluate: result.evaluate, isMember };
}

type Matcher = (source: Sequence, keys: readonly Key[]) => readonly number[] | undefined;

/** Finds the positions of the source at which `side` comes to the given keys. */
function matcherOf(side: Side, site: Site): Matcher {
  const groupsOf = grouping(site, (member) => {
    site.level.bind(member);
    return flatten([side.evaluate()]);
  });
  return (source, keys) => {
    if (!side.isMember || !(source instanceof SetValue)) return groupsOf(source, keys);
    const position = source.find(keys);
    return position >= 0 ? [position] : source.isComparable(keys) ? [] : undefined;
  };
}

/** Groups a sequence's positions by key, the second time that it is asked about: a single question is answered by a scan. */
function grouping(site: Site, keysOf: (member: Value) => Key[]): Matcher {
  const seen = new WeakMap<Sequence, { index: KeyIndex; groups: number[][] } | "once" | "failed">();

  function group(source: Sequence): { index: KeyIndex; groups: number[][] } {
    site.scope.surroundings.budget.spend(GROUPING_STEPS * source.size);
    checkMembers(source.size);
    const index = new KeyIndex();
    const groups: number[][] = [];
    for (let position = 0; position < source.size; position++) {
      const number = index.intern(keysOf(source.at(position)));
      if (number === groups.length) groups.push([position]);
      else groups[number].push(position);
    }
    return { index, groups };
  }

  return (source, keys) => {
    const before = seen.get(source);
    const state =
      before === undefined ? "once" : before === "once" ? (orUndefined(() => group(source)) ?? "failed") : before;
    if (state !== before) seen.set(source, state);
    if (typeof state === "string" || !state.index.isComparable(keys)) return undefined;
    return state.groups[state.index.find(keys)] ?? [];
  };
}
