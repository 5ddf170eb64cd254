/**
 * The records that ../frames.ts writes. Those of a node lie in a frame, and are named by their offset in it, so a
 * copy of the frame is a node of its own. A line has a 32-bit number for each value, and is padded to whole blocks.
 */

/** Eight values, in bytes. */
export const BLOCK: i32 = 32;
/** The cost of a value that has been removed, and of the padding. */
export const DEAD: i32 = 1 << 29;
/** No message is larger in size, so no sum overflows. */
export const MOST_MESSAGE: i32 = 1 << 27;

/** The start of a frame. */
@unmanaged
export class Node {
  bound: i64;
  isForward: i32;
}

/** In a frame. Three lines follow: the values' costs, their regrets, and the list of the live ones, ascending. */
@unmanaged
export class Domain {
  count: i32;
  /** 1 once its only value has been passed on to the neighbours. */
  isFixed: i32;
  /** A value that costs 0. */
  best: i32;
  /** Of the tables that join it to variables that are not fixed: how many, and their strength. */
  degree: i32;
  strength: i32;
}

@unmanaged
export class Variable {
  domain: i32;
  lineBytes: i32;
  /** The arcs to earlier variables come first. */
  firstArc: i32;
  firstLaterArc: i32;
  endArc: i32;
  isInRow: i32;
}

/** A table as one of its two variables sees it. */
@unmanaged
export class Arc {
  other: Variable;
  otherDomain: i32;
  /** Lines in a frame: what has moved from the table to the values of this variable, and of the other. */
  messages: i32;
  otherMessages: i32;
  /** A line for each value of the other variable. */
  table: i32;
  twin: Arc;
  strength: i32;
}

@unmanaged
export class Row {
  lower: i32;
  upper: i32;
  firstMember: i32;
  endMember: i32;
  /** In a frame. */
  multiplier: i32;
  /** The most that it may change at once. */
  mostStep: i32;
}

@unmanaged
export class Member {
  variable: Variable;
  domain: i32;
  /** The address of a weight for each value. Those outside from .. to − 1 are 0. */
  weights: i32;
  from: i32;
  to: i32;
  size: i32;
}
