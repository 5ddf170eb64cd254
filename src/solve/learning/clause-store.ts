/**
 * Which clauses a search hands on. A learnt clause's tag is twice its glue, plus 1 if it has had a part in a conflict
 * since the last thinning. Clauses of low glue stay for good, and of the others the less useful half goes at each thinning.
 */
import { HEADER, PERMANENT, SIZE, TAG } from "./formula.js";
import { FALSE, TRUE, type Propagation } from "./propagation.js";

/** Up to these glues, a clause stays for good, or for as long as it is used. */
const GLUES = { lasting: 2, whileUsed: 6 };

export function tagFor(glue: number): number {
  return glue <= GLUES.lasting ? PERMANENT : 2 * glue + 1;
}

export function markUsed(words: Int32Array, clause: number): void {
  if (words[clause + TAG] !== PERMANENT) words[clause + TAG] |= 1;
}

/** At level 0: the clauses that are not satisfied, without their false literals. */
export function savedClauses({ clauses, firstClause, values }: Propagation, isThinned: boolean): Int32Array {
  const { data, length } = clauses;
  const worst = isThinned ? medianRank(data, firstClause, length) : Infinity;
  const saved = new Int32Array(length - firstClause);
  let end = 0;
  for (let clause = firstClause; clause < length; clause += HEADER + data[clause + SIZE]) {
    if (isThinned && rankOf(data, clause) > worst) continue;
    let [size, isSatisfied] = [0, false];
    for (let at = clause + HEADER; at < clause + HEADER + data[clause + SIZE] && !isSatisfied; at++) {
      isSatisfied = values[data[at]] === TRUE;
      if (values[data[at]] !== FALSE) saved[end + HEADER + size++] = data[at];
    }
    if (isSatisfied) continue;
    saved[end + SIZE] = size;
    saved[end + TAG] = size <= 2 ? PERMANENT : isThinned ? data[clause + TAG] & ~1 : data[clause + TAG];
    end += HEADER + size;
  }
  return saved.slice(0, end);
}

/** 0 for a clause that stays. Used ones come before the others, and then glue and size decide. */
function rankOf(words: Int32Array, clause: number): number {
  const [glue, isUsed] = [words[clause + TAG] >> 1, (words[clause + TAG] & 1) === 1];
  if (glue === 0 || (isUsed && glue <= GLUES.whileUsed)) return 0;
  return (isUsed ? 0 : 2 ** 50) + 2 ** 25 * glue + words[clause + SIZE];
}

function medianRank(words: Int32Array, first: number, end: number): number {
  const ranks: number[] = [];
  for (let clause = first; clause < end; clause += HEADER + words[clause + SIZE])
    if (rankOf(words, clause) > 0) ranks.push(rankOf(words, clause));
  return ranks.length === 0 ? 0 : Float64Array.from(ranks).sort()[ranks.length >> 1] - 1;
}
