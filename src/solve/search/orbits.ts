/**
 * Symmetry at the nodes (Ostrowski, Linderoth, Rossi and Smriglio). The symmetries of a node are those of the model that
 * take each of its decisions to one that its domains imply. They permute its optima, so
 * - what holds of a variable at all those optima holds of its whole orbit (orbital fixing);
 * - once one child has x ≥ a, the others need only the points with the whole orbit of x below a (orbital branching).
 * Both speak of one node's points alone. So they hold together with any bounder's dominance, and a node needs no more data.
 */
import type { Graph } from "../../base/graph.js";
import type { VariableKind } from "../../model/model.js";
import type { Symmetry } from "../symmetry/symmetry.js";
import type { Child } from "./bounder.js";
import { childrenOf } from "./branching.js";
import { AT_LEAST, AT_MOST, atMost, SAME, type Decisions } from "./decisions.js";
import { BY_BOUNDER, BY_BRANCH, NEW_LINK, type Domains } from "./domains.js";

/** 1 for each permutation that keeps a node. Empty if none does. */
export type Stabiliser = Uint8Array;
export const NO_SYMMETRY: Stabiliser = new Uint8Array(0);

const WORK = { move: 3, member: 40 };

export class Orbits {
  work = 0;
  readonly atRoot: Stabiliser;
  private readonly moves: Graph;
  private readonly isReached: Uint8Array;

  constructor(
    { permutations, moves }: Symmetry,
    private readonly domains: Domains,
    private readonly kinds: readonly VariableKind[],
  ) {
    this.moves = moves;
    this.atRoot = new Uint8Array(permutations.length).fill(1);
    this.isReached = new Uint8Array(domains.lower.length);
  }

  /** What is left of an ancestor's stabiliser after the decisions since its mark. A linked variable must stay in place. */
  stabiliserSince(mark: number, before: Stabiliser): Stabiliser {
    if (before.length === 0) return before;
    const { changes, reasons, lower, upper, links } = this.domains;
    const { starts, heads, edges: owners } = this.moves;
    const left = before.slice();
    let newLinks = 0;
    for (let at = mark; at < this.domains.mark; at++) {
      if (changes[at] === NEW_LINK) newLinks++;
      else if (reasons[at] === BY_BRANCH || reasons[at] === BY_BOUNDER) {
        const [variable, isLower] = [changes[at] >> 1, (changes[at] & 1) === 0];
        for (let arc = starts[variable]; arc < starts[variable + 1]; arc++) {
          const isImplied = isLower ? lower[heads[arc]] >= lower[variable] : upper[heads[arc]] <= upper[variable];
          if (!isImplied) left[owners[arc]] = 0;
        }
        this.work += WORK.move * (starts[variable + 1] - starts[variable]);
      }
    }
    for (const { variable, other } of links.slice(links.length - newLinks))
      for (const end of [variable, other])
        for (let arc = starts[end]; arc < starts[end + 1]; arc++) left[owners[arc]] = 0;
    return left.includes(1) ? left : NO_SYMMETRY;
  }

  /** Decisions that hold at all of a node's optima, with their images. */
  spread(decisions: Decisions, stabiliser: Stabiliser): Decisions {
    if (stabiliser.length === 0) return decisions;
    const result = decisions.slice();
    const said = new Map<number, number>();
    for (let at = 0; at < decisions.length; at += 2) {
      const [code, value] = [decisions[at], decisions[at + 1]];
      if ((code & 3) >= SAME || said.get(code) === value) continue;
      for (const image of this.orbitOf(code >> 2, stabiliser).slice(1)) {
        said.set(4 * image + (code & 3), value);
        result.push(4 * image + (code & 3), value);
      }
    }
    return result;
  }

  /** Children that hold an image of each point of the given ones; those themselves if symmetry takes nothing from them. */
  narrowed(children: readonly Child[], stabiliser: Stabiliser): readonly Child[] {
    let result = children;
    children.forEach(({ decisions }, leader) => {
      if (!isSingle(decisions, AT_LEAST) || this.kinds[decisions[0] >> 2] === "continuous") return;
      const [, ...images] = this.orbitOf(decisions[0] >> 2, stabiliser);
      if (images.length === 0) return;
      const below = images.reduce<Decisions>((list, image) => atMost(list, image, Math.ceil(decisions[1]) - 1), []);
      // Points only go to earlier leaders, so none is passed round in a circle.
      result = result.map((child, at) =>
        at > leader || isSingle(children[at].decisions, AT_MOST)
          ? { ...child, decisions: child.decisions.concat(below) }
          : child,
      );
    });
    return result;
  }

  /**
   * A branch on one variable, in place of links or of what a bounder has left of its own subtree. Undefined unless the
   * images of that branch outweigh the part of the subtree that the bounder has done, which would be lost.
   */
  branchInPlaceOf(children: readonly Child[], stabiliser: Stabiliser): Child[] | undefined {
    const path = children[0].decisions;
    if (path.length === 0 || children.every(({ decisions }) => decisions.length === 2 && (decisions[0] & 3) < SAME))
      return undefined;
    const top = Math.max(
      0,
      path.findIndex((code, at) => at % 2 === 0 && (code & 3) === AT_LEAST),
    );
    const variable = path[top] >> 2;
    const { lower, upper } = this.domains;
    if (lower[variable] !== 0 || upper[variable] !== 1 || this.kinds[variable] === "continuous") return undefined;
    let [open, below] = [0, 0];
    for (const { decisions, share = 1 / children.length } of children) {
      open += share;
      if (decisions[top] === path[top]) below += share;
    }
    const gain = below * (this.orbitOf(variable, stabiliser).length - 1);
    return gain > Math.max(0, 1 - open) ? childrenOf({ variable, at: 0, isUpFirst: true }) : undefined;
  }

  /** The variable itself comes first. */
  private orbitOf(variable: number, stabiliser: Stabiliser): number[] {
    const { isReached } = this;
    const { starts, heads, edges: owners } = this.moves;
    const orbit = [variable];
    isReached[variable] = 1;
    for (const member of orbit) {
      for (let arc = starts[member]; arc < starts[member + 1]; arc++) {
        if (stabiliser[owners[arc]] !== 1 || isReached[heads[arc]] === 1) continue;
        isReached[heads[arc]] = 1;
        orbit.push(heads[arc]);
      }
      this.work += WORK.member + WORK.move * (starts[member + 1] - starts[member]);
    }
    for (const member of orbit) isReached[member] = 0;
    return orbit;
  }
}

function isSingle(decisions: Decisions, kind: number): boolean {
  return decisions.length === 2 && (decisions[0] & 3) === kind;
}
