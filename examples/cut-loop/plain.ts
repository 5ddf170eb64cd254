// Solves shelf.dsm by a cut loop in plain JavaScript, with no WebAssembly: javascript-lp-solver holds the
// constraints, and the separator stands for the objective.
//
//   npx dsc compile shelf.dsm -o separator.ts
//   npx tsx plain.ts
import solver, { type Model, type SolveResult } from "javascript-lp-solver";
import { envelope, evaluate, separate, variables, type Cut } from "./separator.js";

// The columns are the model's variables, and mu, which the cuts hold below the profit's envelope. The library's
// columns are never negative. That suits mu, since the empty shelf earns 0; otherwise it would need a shift.
const model: Model = {
  optimize: "profit",
  opType: "max",
  constraints: {},
  variables: { mu: { profit: 1 }, ...Object.fromEntries(variables.map((name) => [name, {}])) },
  // Its presolve can change the optimum.
  options: { presolve: false },
};

/** Σ entries ≤ max */
function addRow(entries: Record<string, number>, max: number): void {
  const row = `row ${Object.keys(model.constraints).length}`;
  model.constraints[row] = { max };
  for (const [name, value] of Object.entries(entries)) model.variables[name][row] = value;
}

/** mu <= constant + coefficients · x */
function addCut({ constant, coefficients }: Cut): void {
  addRow({ mu: 1, ...Object.fromEntries(variables.map((name, at) => [name, -coefficients[at]])) }, constant);
}

/** Solves and adds cuts until the solution is not cut off. */
function cutLoop(): { x: number[]; bound: number } {
  for (;;) {
    const solution = solver.Solve(model) as SolveResult;
    if (!solution.feasible || !solution.bounded) throw new Error("javascript-lp-solver found no optimum");
    // It leaves out the columns that are 0.
    const x = variables.map((name) => Number(solution[name] ?? 0));
    // The tolerance is above the solver's own, or the same cut could come back for ever.
    const cut = separate(x, solution.result, 1e-5);
    if (cut === null) return { x, bound: solution.result };
    addCut(cut);
  }
}

// A separator holds no constraints, so the bounds and the rows `room` and `breakfast` are written here.
const everyProduct = Object.fromEntries(variables.map((name) => [name, 1]));
for (const name of variables) addRow({ [name]: 1 }, 1);
addRow(everyProduct, 6);
addRow({ cereal: 1, milk: -1 }, 0);

// A first cut, at any feasible point, gives mu a bound.
addCut(envelope(new Float64Array(variables.length)));
console.log(`the relaxation allows a profit of ${cutLoop().bound.toFixed(2)}`);

// At a 0-1 point the cut equals the profit, so an integer solution that is not cut off is optimal.
model.ints = Object.fromEntries(variables.map((name) => [name, true]));
const { x } = cutLoop();
console.log(`the best shelf earns ${evaluate(x)}: ${variables.filter((_, at) => x[at] > 0.5).join(", ")}`);
