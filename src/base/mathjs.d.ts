// Apart from fraction.ts, so that the published declarations do not name mathjs.
import "mathjs";

declare module "mathjs" {
  /** The factory of the class alone, which lets a bundler leave out the rest of mathjs. Its typings omit it. */
  export function createFractionClass(
    dependencies: object,
  ): new (numerator: bigint, denominator: bigint) => { s: bigint; n: bigint; d: bigint };
}
