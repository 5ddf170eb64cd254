/** The parts of a workbook find each other by relationships, never by their names (ECMA-376 part 2, 9.3). */
import { partPath, unpack, walkXml } from "./archive.js";

export interface Relationship {
  readonly id: string | undefined;
  /** The last word of its type, which the strict and the transitional schema share. */
  readonly kind: string | undefined;
  readonly path: string;
}

/** The archive's own relationships are those of the part "". */
export function relationshipsOf(bytes: Uint8Array, file: string, part: string): Relationship[] {
  const [xml] = unpack(bytes, file, [part.replace(/[^/]*$/, "_rels/$&.rels")]);
  const found: Relationship[] = [];
  walkXml(xml, file, {
    open(_, attribute) {
      const target = attribute("Target");
      if (target === undefined || attribute("TargetMode") === "External") return;
      found.push({ id: attribute("Id"), kind: attribute("Type")?.split("/").at(-1), path: partPath(target, part) });
    },
  });
  return found;
}

export function pathsOf(relationships: readonly Relationship[], kind: string): string[] {
  return relationships.filter((each) => each.kind === kind).map(({ path }) => path);
}
