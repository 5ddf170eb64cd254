/** Runs the clauses of a generator or a declaration: `for i in V, (j, k) in E if …`. */
import { counted } from "../../../model/diagnostics.js";
import { looksNumeric } from "../../tables/notation.js";
import type { Table } from "../../tables/table.js";
import { LANGUAGE_LIMITS, pastLimit } from "../limits.js";
import { located, SourceError } from "../source-error.js";
import type { Clause, Pattern } from "../syntax/tree.js";
import { asSequence, describe, flatten, Row, show, type Sequence, type Value } from "../values/value.js";
import { compileAs } from "./code.js";
import { compileCondition } from "./conditions.js";
import { compileNarrowing, type Level, type Narrowing } from "./narrowing.js";
import type { Local, Scope } from "./scope.js";

export interface Loop<Body> {
  readonly levels: readonly Level[];
  readonly body: Body;
  /** Calls `visit` for each combination that passes the filters. */
  readonly run: (visit: () => void) => void;
  /** During a visit: each level's source, if the loop takes all their combinations. */
  readonly wholeSources: () => readonly Sequence[] | undefined;
}

const TURN_STEPS = 2;

export function turnsOver(sources: readonly Sequence[] | undefined): number {
  return sources?.reduce((turns, source) => turns * source.size, 1) ?? 0;
}

export function compileLoop<Body>(clauses: readonly Clause[], scope: Scope, compileBody: () => Body): Loop<Body> {
  if (clauses.length > LANGUAGE_LIMITS.nesting) throw pastLimit("clauses in one loop", LANGUAGE_LIMITS.nesting);
  const { budget } = scope.surroundings;
  return scope.block(() => {
    const levels: Level[] = [];
    for (const clause of clauses) {
      scope.enter(clause);
      levels.push(compileLevel(clause, scope, levels));
    }
    const narrowings = levels.map((_, at) => compileNarrowing(levels, at, scope));
    const { result: body, cost } = scope.measure(compileBody);
    scope.discount(cost);
    scope.leave(clauses.length);

    const sources: Sequence[] = [];
    const isWhole = levels.every((level) => level.isIndependent && !level.filter);

    function runLevel(depth: number, visit: () => void): void {
      const level = levels[depth];
      const { bind, filter, locals } = level;
      const source = (sources[depth] = level.source());
      const narrowing: Narrowing | undefined = narrowings[depth];
      const positions = narrowing?.(source);
      const turns = positions ? positions.length : source.size;
      const isLast = depth === levels.length - 1;
      // Charged ahead, so that a hopeless loop is refused at once.
      budget.spend(turns * TURN_STEPS);
      for (let turn = 0; turn < turns; turn++) {
        bind((level.member = source.at(positions ? positions[turn] : turn)));
        try {
          budget.spend(level.cost);
          if (filter && !filter()) continue;
          if (isLast) {
            budget.spend(cost);
            visit();
          } else runLevel(depth + 1, visit);
        } catch (error) {
          throw withIndices(error, locals);
        }
      }
    }

    return { levels, body, run: (visit) => runLevel(0, visit), wholeSources: () => (isWhole ? sources : undefined) };
  });
}

function compileLevel(clause: Clause, scope: Scope, earlier: readonly Level[]): Level {
  const { pattern, filter } = clause;
  const source = scope.measure(() => compileAs(clause.source, scope, asSequence));
  const isIndependent = !earlier.some((level) => level.locals.some((local) => source.uses.has(local)));
  const previous = earlier.at(-1);
  if (previous) previous.cost += source.cost;
  const locals: Local[] = [];
  const bind = pattern ? compilePattern(pattern, scope, locals) : (): void => undefined;
  const condition = scope.measure(() => filter && compileCondition(filter, scope));
  scope.discount(condition.cost);
  return {
    clause,
    source: source.result,
    isIndependent,
    locals,
    bind,
    filter: condition.result,
    cost: condition.cost,
    member: 0,
  };
}

function compilePattern(pattern: Pattern, scope: Scope, locals: Local[]): (member: Value) => void {
  const { files, warn, lineOf } = scope.surroundings;
  if (pattern.kind === "name") {
    const hidden = scope.globals.get(pattern.name)?.declaredAt;
    if (hidden) {
      const message = `the index ${pattern.name} hides the ${pattern.name} declared on line ${lineOf(hidden)}`;
      warn(new SourceError("hidden-name", message, "give one of them another name").at(pattern));
    }
    const local = scope.declareLocal(pattern);
    locals.push(local);
    return (member) => void (local.value = member);
  }
  const parts = pattern.items.map((item) => compilePattern(item, scope, locals));
  if (parts.length === 1) return parts[0];
  let checked: Table | undefined;

  /** Cells taken by position never meet an unknown column, which is how a missing header shows otherwise. */
  function checkHeader({ file, columns }: Table): void {
    const name = columns.find((column) => column.kind === "number" && looksNumeric(column.name))?.name;
    if (name === undefined) return;
    const message = `the first row of ${file} was taken for a header, but it holds the number ${name}`;
    const hint = 'if it is data, name the columns: read(…, columns = ["from", "to"]); if not, take fields by name';
    throw new SourceError("no-header", message, hint);
  }

  function itemsOf(member: Value): Value[] {
    if (member instanceof Row && member.table !== checked) checkHeader((checked = member.table));
    const items =
      member instanceof Row
        ? member.table.columns.map((column) => files.cell(member, column))
        : Array.isArray(member) && flatten(member);
    if (items && items.length === parts.length) return items;
    const found =
      member instanceof Row ? `a row of ${counted(member.table.columns.length, "column")}` : describe(member);
    throw new SourceError("wrong-pattern", `this takes ${parts.length} items, but meets ${found}`);
  }

  return (member) => {
    try {
      const items = Array.isArray(member) && member.length === parts.length ? member : itemsOf(member);
      for (let at = 0; at < parts.length; at++) parts[at](items[at]);
    } catch (error) {
      throw located(error, pattern);
    }
  };
}

/** More than this would bury the message. */
const SHOWN_INDICES = 8;

/** Notes the values of these locals on an error that passes by. */
export function withIndices(error: unknown, locals: readonly Local[]): unknown {
  if (!(error instanceof SourceError) || error.indices.length >= SHOWN_INDICES) return error;
  const notes = locals.map(({ name, value }) => `${name} = ${show(value)}`);
  error.indices.unshift(...notes.filter((note) => !error.indices.includes(note)));
  return error;
}
