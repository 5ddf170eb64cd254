/** The OPB that dsc writes, made fit for toulbar2. Its own format has a cost function for each term, a table for each constraint. */

const LARGEST_TABLE_SCOPE = 16;

interface Term {
  coefficient: number;
  variables: number[];
  /** The variables' values at which the product is 1. */
  tuple: number[];
}

/** Undefined if a constraint is too wide for a table. */
export function wcspFromOpb(opb: string): string | undefined {
  const size = Number(/#variable= (\d+)/.exec(opb)?.[1]);
  const statements = opb.replace(/^\*.*/gm, "").split(";").slice(0, -1);
  const objective = termsOf(statements.find((statement) => statement.includes("min:")) ?? "");
  const forbidden = objective.reduce((sum, { coefficient }) => sum + Math.abs(coefficient), 1);
  const functions = objective.map(
    ({ coefficient, variables, tuple }) =>
      `${variables.length} ${variables.join(" ")} ${Math.max(0, -coefficient)} 1\n${tuple.join(" ")} ${Math.max(0, coefficient)}`,
  );
  for (const constraint of statements.filter((statement) => !statement.includes("min:"))) {
    const [left, relation, side] = constraint.split(/(>?=)/);
    const terms = termsOf(left);
    const scope = [...new Set(terms.flatMap(({ variables }) => variables))];
    if (scope.length > LARGEST_TABLE_SCOPE) return undefined;
    const allowed: string[] = [];
    for (let bits = 0; bits < 1 << scope.length; bits++) {
      const point = scope.map((_, bit) => (bits >> bit) & 1);
      const value = terms
        .filter(({ variables, tuple }) =>
          variables.every((variable, at) => point[scope.indexOf(variable)] === tuple[at]),
        )
        .reduce((sum, { coefficient }) => sum + coefficient, 0);
      if (relation === "=" ? value === Number(side) : value >= Number(side)) allowed.push(`${point.join(" ")} 0`);
    }
    functions.push([`${scope.length} ${scope.join(" ")} ${forbidden} ${allowed.length}`, ...allowed].join("\n"));
  }
  return [`model ${size} 2 ${functions.length} ${forbidden}`, Array(size).fill(2).join(" "), ...functions, ""].join(
    "\n",
  );
}

/** toulbar2 1.1 reads such a row of an OPB file as another, linear one, without a warning. */
export const hasProductInRow = (opb: string): boolean => /^[+-].*x\d+ ~?x/m.test(opb);

/** toulbar2 1.1 reads `~x1` as the name of another variable, so a row must tie it to `x1`. */
export function withComplementRows(opb: string): string {
  const complements = new Set(opb.replace(/^\*.*/gm, "").match(/~x\d+/g));
  const rows = [...complements].map((complement) => `+1 ${complement.slice(1)} +1 ${complement} = 1 ;\n`);
  return opb.replace(/(?<=#constraint= )\d+/, (count) => String(Number(count) + rows.length)) + rows.join("");
}

function termsOf(sum: string): Term[] {
  return Array.from(sum.matchAll(/([+-]\d+)((?:\s+~?x\d+)+)/g), ([, coefficient, product]) => {
    const literals = product.trim().split(/\s+/);
    return {
      coefficient: Number(coefficient),
      variables: literals.map((literal) => Number(literal.replace(/~?x/, "")) - 1),
      tuple: literals.map((literal) => (literal.startsWith("~") ? 0 : 1)),
    };
  });
}
