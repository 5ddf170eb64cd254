/** A program holds a spin as a binary z. For its user, the spin's name moves to an added column s, with s − 2 z = −1. */
import type { Model } from "../../model/model.js";
import type { LinearProgram } from "../linear-program.js";
import { extended } from "./plain-program.js";

export interface WithSpins {
  readonly program: LinearProgram;
  /** For as many leading columns as have names; "" for one among them that has none. */
  readonly names: readonly string[];
}

/** `names` are those that the model's variables are to have. */
export function withSpinColumns(model: Model, program: LinearProgram, names: readonly string[]): WithSpins {
  const spins: number[] = [];
  model.variables.kinds.forEach((kind, variable) => kind === "spin" && spins.push(variable));
  if (spins.length === 0) return { program, names };
  const column = { cost: 0, lower: -1, upper: 1 };
  const values = [1, -2];
  const first = program.cost.length;
  const rows = spins.map((binary, at) => ({ columns: [first + at, binary], values, lower: -1, upper: -1, origin: -1 }));
  const moved = names.concat(new Array<string>(first - names.length).fill(""));
  for (const spin of spins) {
    moved.push(names[spin]);
    moved[spin] = "";
  }
  return { program: extended(program, new Array<typeof column>(spins.length).fill(column), rows), names: moved };
}
