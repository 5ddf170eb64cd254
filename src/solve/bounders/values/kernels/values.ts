/**
 * Moves whole costs between tables, values and the bound. Each move keeps every cost at 0 or more, and no point of the
 * node gets dearer, so the bound holds at every step and needs no allowance for rounding.
 */
import { Arc, BLOCK, DEAD, Domain, MOST_MESSAGE, Node, Variable } from "./records";

/** From a domain to its costs. */
const HEADER: i32 = 32;
const ARC: i32 = offsetof<Arc>();

export let frame: i32 = 0;
export let work: i32 = 0;
/** The variable that has last raised the bound, and how many have been fixed. */
export let culprit: i32 = 0;
export let fixings: i32 = 0;
let limit: i64 = 0;

export function enter(address: i32, most: i32): void {
  frame = address;
  limit = most;
  work = fixings = 0;
  culprit = 0;
}

export function charge(amount: i32): void {
  work += amount;
}

export function node(): Node {
  return changetype<Node>(frame);
}

export function gap(): i64 {
  return limit - node().bound;
}

export function domainAt(offset: i32): Domain {
  return changetype<Domain>(frame + offset);
}

export function costsAt(offset: i32): i32 {
  return frame + offset + HEADER;
}

/** Collects from the tables behind the variable, and shares among those ahead (TRW-S). False if the node is closed. */
export function visit(variable: Variable, isForward: bool): bool {
  const domain = domainAt(variable.domain);
  const middle = variable.firstLaterArc;
  let behind = 0;
  for (
    let at = isForward ? variable.firstArc : middle, end = isForward ? middle : variable.endArc;
    at < end;
    at += ARC
  ) {
    if (domainAt(changetype<Arc>(at).otherDomain).isFixed) continue;
    collect(variable, changetype<Arc>(at));
    behind++;
  }
  work += 20 + (variable.endArc - variable.firstArc) / ARC;
  if (!narrow(variable)) return false;
  const ahead = domain.degree - behind;
  if (domain.isFixed || ahead === 0) return true;

  const share = i32x4.splat((1 << 13) / max(behind, ahead + variable.isInRow));
  const first = isForward ? middle : variable.firstArc;
  const end = isForward ? variable.endArc : middle;
  const costs = costsAt(variable.domain);
  const floor = i32x4.splat(-MOST_MESSAGE);
  for (let block = firstBlock(variable), last = lastBlock(variable); block <= last; block += BLOCK) {
    const low = takeShares(costs + block, share, ahead);
    const high = takeShares(costs + block + 16, share, ahead);
    // The messages of an arc to a fixed variable are never read again.
    for (let at = first; at < end; at += ARC) {
      const messages = frame + changetype<Arc>(at).messages + block;
      v128.store(messages, i32x4.max_s(i32x4.sub(v128.load(messages), low), floor));
      v128.store(messages, i32x4.max_s(i32x4.sub(v128.load(messages, 16), high), floor), 16);
    }
    work += 5 + (end - first) / ARC;
  }
  return true;
}

/** Takes `share`/2^13 of each live cost, so many times, and returns one such part. */
function takeShares(address: i32, share: v128, times: i32): v128 {
  const costs = v128.load(address);
  const live = v128.and(costs, i32x4.lt_s(costs, i32x4.splat(DEAD)));
  const part = i32x4.shr_u(i32x4.mul(i32x4.shr_u(live, 6), share), 7);
  v128.store(address, i32x4.sub(costs, i32x4.mul(part, i32x4.splat(times))));
  return part;
}

/** Moves to each value the least that the table has left for it. */
function collect(variable: Variable, arc: Arc): void {
  const lineBytes = variable.lineBytes;
  const firstLive = liveOf(arc.other);
  const endLive = firstLive + 4 * domainAt(arc.otherDomain).count;
  const theirs = frame + arc.otherMessages;
  for (let block = firstBlock(variable), last = lastBlock(variable); block <= last; block += BLOCK) {
    let low = i32x4.splat(MOST_MESSAGE);
    let high = low;
    const table = arc.table + block;
    for (let at = firstLive; at < endLive; at += 4) {
      const value = load<i32>(at);
      const moved = v128.load32_splat(theirs + 4 * value);
      const line = table + value * lineBytes;
      low = i32x4.min_s(low, i32x4.sub(v128.load(line), moved));
      high = i32x4.min_s(high, i32x4.sub(v128.load(line, 16), moved));
    }
    const messages = frame + arc.messages + block;
    const costs = costsAt(variable.domain) + block;
    receive(costs, messages, low);
    receive(costs + 16, messages + 16, high);
    work += 6 + ((endLive - firstLive) >> 2);
  }
}

/** Only a dead value's message can fall, and it stays dead. */
function receive(costs: i32, messages: i32, least: v128): void {
  const gain = i32x4.max_s(i32x4.sub(least, v128.load(messages)), i32x4.splat(0));
  v128.store(messages, least);
  v128.store(costs, i32x4.min_s(i32x4.add(v128.load(costs), gain), i32x4.splat(DEAD)));
}

/** Moves the least cost to the bound, and notes a value that had it. */
export function normalise(variable: Variable): void {
  const costs = costsAt(variable.domain);
  const first = costs + firstBlock(variable);
  const end = costs + lastBlock(variable) + BLOCK;
  const dead = i32x4.splat(DEAD);
  let least = dead;
  for (let at = first; at < end; at += BLOCK) least = i32x4.min_s(least, i32x4.min_s(v128.load(at), v128.load(at, 16)));
  least = i32x4.min_s(least, i32x4.shuffle(least, least, 2, 3, 0, 1));
  least = i32x4.min_s(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
  const gain = i32x4.extract_lane(least, 0);
  culprit = select(changetype<i32>(variable), culprit, gain > 0 && gap() >= 0);
  node().bound += gain;
  let best = 0;
  for (let at = first; at < end; at += BLOCK) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    const cheapest = i32x4.bitmask(i32x4.eq(low, least)) | (i32x4.bitmask(i32x4.eq(high, least)) << 4);
    best = select(((at - costs) >> 2) + ctz(cheapest), best, cheapest);
    v128.store(at, i32x4.sub(low, v128.and(least, i32x4.lt_s(low, dead))));
    v128.store(at, i32x4.sub(high, v128.and(least, i32x4.lt_s(high, dead))), 16);
  }
  domainAt(variable.domain).best = best;
  work += 6 + ((end - first) >> 3);
}

/** Removes the values that cost more than the gap, and fixes the variable if one is left. False if the node is closed. */
export function narrow(variable: Variable): bool {
  normalise(variable);
  if (gap() < 0) return false;
  const domain = domainAt(variable.domain);
  const costs = costsAt(variable.domain);
  const first = costs + firstBlock(variable);
  const end = costs + lastBlock(variable) + BLOCK;
  const most = i32x4.splat(<i32>gap());
  let count = 0;
  for (let at = first; at < end; at += 16) {
    const isDear = i32x4.gt_s(v128.load(at), most);
    const own = v128.bitselect(i32x4.splat(DEAD), v128.load(at), isDear);
    v128.store(at, own);
    v128.store(at + variable.lineBytes, own);
    count += 4 - popcnt(i32x4.bitmask(isDear));
  }
  if (count < domain.count) {
    const live = liveOf(variable);
    for (let from = live, to = live; to < live + 4 * count; from += 4) {
      const value = load<i32>(from);
      store<i32>(to, value);
      to += 4 * i32(load<i32>(costs + 4 * value) < DEAD);
    }
    work += 10 + 2 * domain.count;
    domain.count = count;
  }
  return count > 1 || fix(variable);
}

/** Each table passes its line for the variable's only value on to the neighbour. */
function fix(variable: Variable): bool {
  domainAt(variable.domain).isFixed = 1;
  fixings++;
  for (let at = variable.firstArc; at < variable.endArc; at += ARC) {
    const arc = changetype<Arc>(at);
    const neighbour = domainAt(arc.otherDomain);
    if (neighbour.isFixed) continue;
    neighbour.degree--;
    neighbour.strength -= arc.strength;
    collect(arc.other, arc.twin);
    normalise(arc.other);
  }
  return gap() >= 0;
}

function liveOf(variable: Variable): i32 {
  return costsAt(variable.domain) + 2 * variable.lineBytes;
}

/** The offsets in a line of the first and the last block with a live value. */
function firstBlock(variable: Variable): i32 {
  return variable.lineBytes === BLOCK ? 0 : (4 * load<i32>(liveOf(variable))) & -BLOCK;
}

function lastBlock(variable: Variable): i32 {
  if (variable.lineBytes === BLOCK) return 0;
  return (4 * load<i32>(liveOf(variable) + 4 * (domainAt(variable.domain).count - 1))) & -BLOCK;
}
