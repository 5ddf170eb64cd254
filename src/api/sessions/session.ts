/** A model that stays open in `dsc serve`, for a client that asks about many points. All that passes is plain data. */
export interface Session {
  /** The reply to the call that opened it. */
  readonly opening: object;
  /** Differs between two sessions whose answers do not fit each other, as when a file has changed in between. */
  readonly identity: unknown;
  readonly questions: Readonly<Record<string, (...inputs: never[]) => object>>;
}
