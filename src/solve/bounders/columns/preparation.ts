/** Gives each kind of block a diagram, where that is small, and measures the costs. */
import { keyOf, type Block, type Decomposition } from "./decomposition.js";
import { diagramOf, type Diagram } from "./diagram.js";
import type { Preparation } from "./generation.js";

/** For all diagrams: where the search for columns can do well without one, and where it cannot. */
const DIAGRAM_WORK = { optional: 5e7, needed: 3e9 };
/** That search prices one side at a time, and knows no product of three. */
const FEW_SIDES = 4;

/** Where there is no diagram, longer products count with their least values. */
export function prepare(given: Decomposition): { decomposition: Decomposition; prepared: Preparation; work: number } {
  const { kinds } = given;
  const known = new Map<string, Diagram | undefined>();
  let work = 0;
  const diagrams = kinds.map((block) => {
    if (given.restrictsPairs) return undefined;
    const key = keyOf(block);
    if (known.has(key)) return known.get(key);
    const isNeeded = block.products.length > 0 || block.sides.length > FEW_SIDES;
    const made = diagramOf(block, Math.max(0, (isNeeded ? DIAGRAM_WORK.needed : DIAGRAM_WORK.optional) - work));
    work += made.work;
    known.set(key, made.diagram);
    return made.diagram;
  });
  const magnitudes = kinds.map(magnitudeOf);
  const items = kinds.reduce((sum, { links }) => sum + links.length, 0);
  const prepared = { diagrams, magnitudes, scale: magnitudes.reduce((sum, magnitude) => sum + magnitude) / items || 1 };
  const relaxed = kinds.map((block, kind) => (diagrams[kind] ? block : { ...block, products: [] }));
  const constant = given.kindOf
    .flatMap((kind) => (diagrams[kind] ? [] : kinds[kind].products))
    .reduce((sum, { coefficient }) => sum + Math.min(0, coefficient), given.constant);
  return { decomposition: { ...given, kinds: relaxed, constant }, prepared, work };
}

function magnitudeOf({ cost, products }: Block): number {
  const sizeOf = (values?: Float64Array): number => values?.reduce((sum, value) => sum + Math.abs(value), 0) ?? 0;
  return (
    sizeOf(cost.linear) + sizeOf(cost.pairs) / 2 + sizeOf(Float64Array.from(products, ({ coefficient }) => coefficient))
  );
}
