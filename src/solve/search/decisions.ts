/** What a branch or a bounder says of the variables, as plain data: a bound, `x = y` or `x ≠ y`. */

/** Two numbers for each decision: 4·variable + its kind, and then the bound or the other binary. */
export type Decisions = number[];

export const [AT_MOST, AT_LEAST, SAME, OPPOSITE] = [0, 1, 2, 3];

/** Two binaries that are equal, or that differ. */
export interface Link {
  readonly variable: number;
  readonly other: number;
  readonly isOpposite: boolean;
}

/** Like the functions below, it adds to the list and returns it. */
export function atMost(list: Decisions, variable: number, value: number): Decisions {
  list.push(4 * variable + AT_MOST, value);
  return list;
}

export function atLeast(list: Decisions, variable: number, value: number): Decisions {
  list.push(4 * variable + AT_LEAST, value);
  return list;
}

export function fixBinary(list: Decisions, variable: number, value: number): Decisions {
  return value === 0 ? atMost(list, variable, 0) : atLeast(list, variable, 1);
}

export function link(list: Decisions, { variable, other, isOpposite }: Link): Decisions {
  list.push(4 * variable + (isOpposite ? OPPOSITE : SAME), other);
  return list;
}

/** The same decisions on `numbers[variable]`. */
export function renumbered(list: Decisions, numbers: Int32Array): Decisions {
  const result = list.slice();
  for (let at = 0; at < list.length; at += 2) {
    const kind = list[at] & 3;
    result[at] = 4 * numbers[list[at] >> 2] + kind;
    if (kind >= SAME) result[at + 1] = numbers[list[at + 1]];
  }
  return result;
}

export function holdAt(list: Decisions, point: ArrayLike<number>): boolean {
  for (let at = 0; at < list.length; at += 2) {
    const [kind, value, operand] = [list[at] & 3, point[list[at] >> 2], list[at + 1]];
    if (kind === AT_MOST && value > operand) return false;
    if (kind === AT_LEAST && value < operand) return false;
    if (kind >= SAME && (value === point[operand]) !== (kind === SAME)) return false;
  }
  return true;
}
