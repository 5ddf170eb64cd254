/**
 * A side row removes the values that no longer fit, and moves its multiplier λ to where the cheapest values come to meet
 * it. That solves the LP of a multiple-choice knapsack on the values' costs: each pays λ·weight, and the bound λ·side.
 */
import { DEAD, Member, Row } from "./records";
import { charge, costsAt, domainAt, frame, gap, narrow, node, normalise } from "./values";

const MEMBER: i32 = offsetof<Member>();
const MOST_MULTIPLIER: i32 = 1 << 30;

/** Room for two numbers for each member of a row. */
let scratch: i32 = 0;
/** What `weigh` has found. */
let lightest: i32 = 0;
let heaviest: i32 = 0;

export function useScratch(address: i32): void {
  scratch = address;
}

/** False if the node is closed. */
export function enforce(row: Row): bool {
  let least = 0;
  let most = 0;
  let activity = 0;
  let widest = 0;
  for (let at = row.firstMember; at < row.endMember; at += MEMBER) {
    const member = changetype<Member>(at);
    activity += weightOf(member, domainAt(member.domain).best);
    weigh(member);
    least += lightest;
    most += heaviest;
    widest = max(widest, heaviest - lightest);
  }
  charge(10 + (6 * (row.endMember - row.firstMember)) / MEMBER);
  if (least > row.upper || most < row.lower) return false;
  const multiplier = load<i32>(frame + row.multiplier);
  const step = bestStep(row, multiplier, activity);
  if (step !== 0) {
    const before = node().bound;
    shift(row, step);
    // The line search sees only each member's first change of value, and so may go too far.
    if (node().bound < before) shift(row, -step);
  }
  if (gap() < 0) return false;
  return widest <= min(row.upper - least, most - row.lower) || removeMisfits(row, row.upper - least, most - row.lower);
}

function weightOf(member: Member, value: i32): i32 {
  return load<i32>(member.weights + 4 * value);
}

/** The range of the weights of the member's live values. */
function weigh(member: Member): void {
  const costs = costsAt(member.domain);
  let others = domainAt(member.domain).count;
  let low = i32.MAX_VALUE;
  let high = i32.MIN_VALUE;
  for (let value = member.from; value < member.to; value++) {
    const isLive = load<i32>(costs + 4 * value) < DEAD;
    const weight = weightOf(member, value);
    low = select(min(low, weight), low, isLive);
    high = select(max(high, weight), high, isLive);
    others -= i32(isLive);
  }
  lightest = select(min(low, 0), low, others);
  heaviest = select(max(high, 0), high, others);
}

/** The activity may rise so far above its least, and fall so far below its most. */
function removeMisfits(row: Row, rise: i32, fall: i32): bool {
  // Narrowing takes values from other members too, so it waits until all have been marked.
  let end = scratch;
  for (let at = row.firstMember; at < row.endMember; at += MEMBER) {
    const member = changetype<Member>(at);
    weigh(member);
    if (heaviest - lightest <= min(rise, fall)) continue;
    for (let value = 0; value < member.size; value++) {
      const weight = weightOf(member, value);
      if (weight - lightest > rise || heaviest - weight > fall) store<i32>(costsAt(member.domain) + 4 * value, DEAD);
    }
    store<i32>(end, at);
    end += 4;
  }
  charge((5 * (row.endMember - row.firstMember)) / MEMBER);
  for (let at = scratch; at < end; at += 4) if (!narrow(load<Member>(at).variable)) return false;
  return true;
}

/** It does not pass 0, where the side changes. */
function bestStep(row: Row, multiplier: i32, activity: i32): i32 {
  const sign = activity > (multiplier < 0 ? row.lower : row.upper) ? 1 : -1;
  let slope = sign * (activity - sideOf(row, multiplier !== 0 ? multiplier : sign));
  if (slope <= 0) return 0;
  const farthest = min(row.mostStep, sign * multiplier < 0 ? abs(multiplier) : MOST_MULTIPLIER - abs(multiplier));

  // Pairs: a step at which a member changes its value, and what that does to the activity.
  let end = scratch;
  for (let at = row.firstMember; at < row.endMember; at += MEMBER) {
    const member = changetype<Member>(at);
    const domain = domainAt(member.domain);
    if (domain.isFixed) continue;
    const held = weightOf(member, domain.best);
    const mayDropToZero = sign * held > 0;
    const last = mayDropToZero ? member.size : member.to;
    let step = <f32>farthest;
    let change = 0;
    for (let value = mayDropToZero ? 0 : member.from; value < last; value++) {
      const drop = sign * (held - weightOf(member, value));
      const cost = load<i32>(costsAt(member.domain) + 4 * value);
      if (!(<f32>cost < step * <f32>drop)) continue;
      step = <f32>cost / <f32>drop;
      change = drop;
    }
    store<i32>(end, <i32>step);
    store<i32>(end, change, 4);
    end += 8 * i32(change > 0);
  }
  charge((8 * (row.endMember - row.firstMember)) / MEMBER);

  // The pairs are taken in ascending order. Few are needed, so they are not sorted.
  for (let passed = 0; end > scratch; end -= 8) {
    let next = scratch;
    for (let at = scratch + 8; at < end; at += 8) next = select(at, next, load<i32>(at) < load<i32>(next));
    charge(5 + ((end - scratch) >> 2));
    // The middle of a flat stretch leaves no tie, on which the next multiplier would stall.
    if (slope === 0) return sign * ((passed + load<i32>(next)) >> 1);
    passed = load<i32>(next);
    slope -= load<i32>(next, 4);
    if (slope < 0 || (slope === 0 && end === scratch + 8)) return sign * passed;
    store<i64>(next, load<i64>(end - 8));
  }
  return sign * farthest;
}

function shift(row: Row, step: i32): void {
  const before = load<i32>(frame + row.multiplier);
  const after = before + step;
  store<i32>(frame + row.multiplier, after);
  let gain = <i64>before * sideOf(row, before) - <i64>after * sideOf(row, after);
  for (let at = row.firstMember; at < row.endMember; at += MEMBER) {
    const member = changetype<Member>(at);
    const domain = domainAt(member.domain);
    const held = weightOf(member, domain.best);
    if (domain.isFixed) {
      gain += step * held;
      continue;
    }
    let signs = 0;
    for (let value = member.from; value < member.to; value++) {
      const address = costsAt(member.domain) + 4 * value;
      const cost = load<i32>(address);
      const charged = select(min(cost + step * weightOf(member, value), DEAD - 1), DEAD, cost < DEAD);
      store<i32>(address, charged);
      signs |= charged;
    }
    if (held !== 0 || signs < 0) normalise(member.variable);
  }
  charge((6 * (row.endMember - row.firstMember)) / MEMBER);
  node().bound += gain;
}

function sideOf(row: Row, multiplier: i32): i32 {
  return multiplier > 0 ? row.upper : row.lower;
}
