/** What a benchmark declares. The runner does the rest: processes, limits, the journal, checks and tables. */
import type { Instance, InstanceSet, PreparedInstance } from "./instances.js";
import type { Measurement } from "./measure.js";

export type ModelSet = InstanceSet | "quick";

export interface Benchmark {
  /** Selects it on the command line, and names its file in bench/results. */
  readonly name: string;
  readonly title: string;
  /** What a reader of the table must know, in Markdown. */
  readonly method: string;
  /** `quick` is a few seconds' worth that still has every family. */
  readonly models: Partial<Record<ModelSet, () => Model[]>>;
  readonly contenders: readonly Contender[];
  /** After the model's name. */
  readonly columns: Readonly<Record<string, (row: Row, rows: readonly Row[]) => string | number>>;
  readonly summary?: (rows: readonly Row[]) => string;
  /** The contenders take turns so often, and each one's median run counts. */
  readonly repeats?: number;
  /** Its `seconds` are wall-clock time, so its runs never share the machine with each other. */
  readonly isWallClock?: boolean;
  /** Its method states the limits, and `--time-limit` does not apply. */
  readonly hasOwnLimits?: boolean;
  /** The default of `--time-limit`, if it is not the usual one. */
  readonly limit?: number;
  /** Its own table has a column for the build that `--baseline` names, and it is no part of the comparison of speed. */
  readonly showsBaseline?: boolean;
}

export interface Model extends Partial<Omit<Instance, "name">> {
  readonly name: string;
  /** The file that dsc reads, written into the folder if it must be made. */
  prepare(folder: string): PreparedInstance;
}

export interface Contender {
  readonly name: string;
  /** Programs, on the PATH or by their full paths, without which it is skipped. */
  readonly needs?: readonly string[];
  /** `--baseline` runs it on both builds, and leaves out the others. */
  readonly isCompared?: boolean;
  /** Not dsc's work: its faults are shown, but do not fail the run. */
  readonly isPeer?: boolean;
  /** Its work is the same with every build, so the journal keeps its results when the build changes. */
  readonly isReference?: boolean;
  /** The most seconds that it gets, if the benchmark's limit is higher. */
  readonly limit?: number;
  takes?(model: Model): boolean;
  run(trial: Trial): Promise<Result>;
}

export interface Trial {
  readonly model: Model;
  readonly file: PreparedInstance;
  /** The working folder of its processes, emptied afterwards. */
  readonly folder: string;
  /** In seconds. */
  readonly limit: number;
  /** The path of the build's cli.cjs. */
  readonly cli: string;
  /** Runs the build's command on the model. Throws unless it succeeds, since a failure would pass for speed. */
  dsc(command: string, ...options: string[]): Promise<Measurement>;
  /** Runs any program, and kills it long after the limit. */
  run(...command: string[]): Promise<Measurement>;
  /** The same trial on another file. */
  on(file: PreparedInstance): Trial;
}

export interface Result {
  /** CPU time of whole processes, unless the benchmark says otherwise. */
  seconds: number;
  megabytes?: number;
  /** The objective at its point, in the model's sense; null with no point. It is checked against the best known. */
  value?: number | null;
  bound?: number | null;
  /** It claims an optimum, or that there is no solution. */
  isProven?: boolean;
  /** Equal for equal points. */
  pointHash?: string;
  /** Why the result does not count. */
  fault?: string;
  figures?: Record<string, number>;
  /** In the order of time. */
  improvements?: Improvement[];
  /** A peer's release, as it reports it. */
  version?: string;
  /** It was taken from the journal. */
  isReused?: boolean;
}

/** A value that a run had after so many CPU seconds. */
export type Improvement = [seconds: number, value: number];

export interface Row {
  readonly model: Model;
  /** By contender; those that did not run are missing. */
  readonly results: Readonly<Record<string, Result | undefined>>;
  /** The best value that is listed or that any contender reached. */
  readonly best: number | undefined;
  readonly limit: number;
}
