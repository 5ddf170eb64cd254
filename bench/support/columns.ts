/** Cells that several tables have. One is empty where its contender did not run. */
import type { Result, Row } from "./benchmark.js";
import { proofSeconds, slackOf } from "./judge.js";

type Cell = (row: Row) => string;

export const shortNumber = (value: number): string => String(Number(value.toPrecision(10)));

export function figure(contender: string, pick: (result: Result) => number | undefined, digits: number): Cell {
  return ({ results: { [contender]: result } }) =>
    result === undefined ? "" : (result.fault ?? pick(result)?.toFixed(digits) ?? "");
}

export const seconds = (contender: string): Cell => figure(contender, (result) => result.seconds, 2);
export const megabytes = (contender: string): Cell => figure(contender, (result) => result.megabytes, 0);

export function ratio(above: string, below: string, of: "seconds" | "megabytes" = "seconds"): Cell {
  return ({ results }) => {
    const [first, second] = [results[above], results[below]].map((result) =>
      result?.fault ? undefined : result?.[of],
    );
    return first === undefined || second === undefined ? "" : (first / second).toFixed(2);
  };
}

export const bestValue: Cell = ({ best, model }) =>
  best !== undefined ? shortNumber(best) : model.optimum === "infeasible" ? "infeasible" : "";

export const OUTCOME_LEGEND = `A number is the CPU time to a proof, with start-up and reading. Without a proof within the limit, a cell has the
value found ("unproven" if it is the best value) and the final gap, |value − bound| / max(1, |value|).`;

/** The time to a proof, or how far the contender got. */
export function outcome(contender: string): Cell {
  return (row) => {
    const result = row.results[contender];
    if (result === undefined) return "";
    const { value = null, bound = null, fault } = result;
    if (proofSeconds(row, contender) < Infinity) return result.seconds.toFixed(2);
    if (fault !== undefined) return fault.replace(/:.*/, "");
    if (result.value === undefined) return "time-out";
    if (value === null) return "no solution";
    const isBest = Math.abs(value - (row.best ?? NaN)) <= slackOf(row.model, value);
    const found = isBest ? "unproven" : `found ${shortNumber(value)}`;
    if (bound === null) return found;
    return `${found}, gap ${((100 * Math.abs(value - bound)) / Math.max(1, Math.abs(value))).toFixed(1)} %`;
  };
}
