/**
 * Decides who works next on one component. Each method has a share, and the next task goes to the one that is furthest
 * behind its share. The shares follow the provers' measured progress and the heuristics' success, and none is ever 0.
 *
 * Several tasks are under way at once, and are merged in the order in which their budgets fall due. Neither depends on
 * threads or clocks, so the answer is the same on any number of threads.
 */
import { withMember, type Member } from "./heuristics/elite.js";
import { isClosed, type Incumbent } from "./incumbent.js";
import { HeuristicRuns } from "./methods/heuristic-runs.js";
import { WARM_UP, type Method, type Order, type Prover } from "./methods/method.js";
import { outlookOf } from "./methods/shares.js";
import { SolverRuns } from "./methods/solver-runs.js";
import { TreeSearch } from "./methods/tree-search.js";
import { isAutomatic, type Estimates, type Findings, type SearchOptions, type Task, type TaskResult } from "./task.js";

/** A task is long enough that its messages cost little, and the tasks under way hold this share of the work so far. */
const TASKS = { leastBudget: 3e6, share: 0.25 };
/** One more task is under way for each so much work, up to twice the most threads by default. */
const UNDER_WAY = { work: 5e7, most: 16 };
/** With no time limit, and no solver left, a hopeless search gives up after about a minute. */
const PATIENCE = 6e10;

export interface Executor {
  /** The function that it returns waits for the result: undefined if the task was lost. `due` orders the tasks. */
  submit(task: Task, due: number): () => Promise<TaskResult | undefined>;
}

export interface Limits {
  /** No task is begun that cannot end within this much work in all. */
  readonly mostWork?: number;
  /** No task is begun after this much work, so that other components get their turn. */
  readonly untilWork?: number;
  /** The heuristics stop at their first point, unless a prover is at work. */
  readonly wantsOnlyFirstPoint?: boolean;
}

interface UnderWay {
  readonly method: Method;
  readonly order: Order;
  readonly expectedWork: number;
  readonly due: number;
  readonly result: ReturnType<Executor["submit"]>;
}

export class Portfolio {
  readonly searches: TreeSearch[] = [];
  private readonly heuristics: HeuristicRuns[] = [];
  private readonly solver: SolverRuns | undefined;
  private readonly underWay: UnderWay[] = [];
  private pool: readonly Member[] = [];
  private readonly relaxed = new Map<Method, Float64Array>();
  /** When the last task that was merged fell due. */
  private clock = 0;
  private tasks = 0;

  constructor(
    readonly incumbent: Incumbent,
    estimates: Estimates,
    private readonly executor: Executor,
    private readonly options: SearchOptions,
    private readonly enough = -Infinity,
  ) {
    const rootFixings: number[] = [];
    for (const estimate of estimates) {
      const { kind, name, work } = estimate;
      if (kind === "solver") this.solver = new SolverRuns(name, work, estimate);
      else if (kind === "nodes") this.searches.push(new TreeSearch(name, work, rootFixings));
      else this.heuristics.push(new HeuristicRuns(name, work, () => this.findings()));
    }
  }

  get isSettled(): boolean {
    return isClosed(this.incumbent.standing) || this.incumbent.value <= this.enough;
  }

  get work(): number {
    return [...this.searches, ...this.heuristics].reduce((sum, { work }) => sum + work, this.solver?.work ?? 0);
  }

  /** Until the component is settled or no method has anything to do. False if `untilWork` came first, and it can go on. */
  async run(isOver: () => boolean, limits: Limits = {}): Promise<boolean> {
    const { underWay, incumbent } = this;
    const hasWork = (): boolean => this.work < (limits.untilWork ?? Infinity);
    while (!this.isSettled && !isOver()) {
      const width = Math.min(UNDER_WAY.most, 1 + Math.floor(this.work / UNDER_WAY.work));
      while (underWay.length < width && hasWork() && !this.isSettled && this.issue(width, limits));
      const first = underWay.reduce((best, own, at) => (own.due < underWay[best].due ? at : best), 0);
      if (this.isSettled) break;
      if (underWay.length === 0) return hasWork();
      const [{ method, order, due, result: wait }] = underWay.splice(first, 1);
      const { value } = incumbent;
      const result = await wait();
      if (result !== undefined) incumbent.merge(result.standing);
      this.pool = (result?.found ?? []).reduce(withMember, this.pool);
      const relaxed = result?.batch?.relaxed ?? result?.relaxed;
      if (relaxed) this.relaxed.set(method, relaxed);
      this.clock = due;
      const gain = { amount: value - incumbent.value, work: this.work + (result?.work ?? 0) };
      order.merge(result, gain.amount > 0 ? gain : undefined);
    }
    return true;
  }

  /** False if the method whose turn it is has to wait, or there is none. */
  private issue(width: number, { mostWork = Infinity, wantsOnlyFirstPoint = false }: Limits): boolean {
    const { incumbent, underWay, enough } = this;
    const given = (method?: Method): number =>
      underWay.reduce(
        (sum, own) => sum + (!method || own.method === method ? own.expectedWork : 0),
        (method ?? this).work,
      );
    const left = mostWork - given();
    const fits = (method: Method): boolean => !method.isOver && method.leastWork < left;
    const provers = this.provers().filter(fits);
    const lacksPoint = incumbent.point === undefined;
    const usesHeuristics = provers.length > 0 || (mostWork < Infinity && (lacksPoint || !wantsOnlyFirstPoint));
    const heuristics = usesHeuristics ? this.heuristics.filter(fits) : [];
    const workSoFar = Math.max(this.work, TASKS.leastBudget);
    const { shares, isHopeless, leader } = outlookOf(provers, heuristics, incumbent, workSoFar, this.options.focus);
    if (isHopeless && this.hasLostPatience) return false;
    const leastBudget = Math.min(TASKS.leastBudget, mostWork / 4);
    let [chosen, least]: [Method | undefined, number] = [undefined, Infinity];
    for (const [method, share] of shares) {
      const warmUp = method.work === 0 && share !== 1 ? warmUpOf(method, heuristics, lacksPoint) : 0;
      const turn = (given(method) + Math.max(leastBudget, method.leastWork) + warmUp) / share;
      if (turn < least) [chosen, least] = [method, turn];
    }
    if (chosen === undefined) return false;

    const order = chosen.next(Math.min(left, Math.max(leastBudget, (TASKS.share * chosen.work) / width)), incumbent);
    if (order === undefined) return chosen.isOver;
    const { assignment, budget } = order;
    const expectedWork = Math.max(budget, chosen.leastWork);
    const due = this.clock + expectedWork;
    const seed = this.options.seed + 1009 * this.tasks++;
    const task = { ...assignment, standing: incumbent.standing, enough, budget, seed, isLeader: chosen === leader };
    const result = this.executor.submit(task, due);
    underWay.push({ method: chosen, order, expectedWork, due, result });
    return true;
  }

  private findings(): Findings {
    const { point, value } = this.incumbent;
    if (point && !(this.pool[0]?.value <= value)) this.pool = withMember(this.pool, { point, value });
    return { pool: this.pool, relaxed: [...this.relaxed.values()] };
  }

  private get hasLostPatience(): boolean {
    const { solver, options } = this;
    return options.deadline === Infinity && solver?.isOver === true && this.work - solver.work > PATIENCE;
  }

  /** A solver or a formulation that the user has asked for goes first. */
  private provers(): Prover[] {
    const { solver, searches } = this;
    if (solver === undefined) return searches;
    return isAutomatic(this.options) || solver.isOver ? [...searches, solver] : [solver];
  }
}

/**
 * The work that a method must earn before it begins. Every tree needs a good point, so the first heuristic begins early.
 * The others join one by one, since a quick proof would take less than compiling them all.
 */
function warmUpOf(method: Method, heuristics: readonly Method[], lacksPoint: boolean): number {
  const rank = heuristics.indexOf(method);
  if (rank < 0) return WARM_UP;
  return rank > 0 ? (1 + rank) * WARM_UP : lacksPoint ? 0 : WARM_UP / 4;
}
