/** Counts work, in steps of about a nanosecond. */
export interface Meter {
  work: number;
}
