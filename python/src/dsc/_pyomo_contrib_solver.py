"""dsc as a solver of `pyomo.contrib.solver`, Pyomo's newer interface."""

import math
import time
from collections.abc import Sequence
from datetime import datetime, timezone
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import ConfigValue
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import NoSolutionSolutionLoader, SolutionLoader
from pyomo.contrib.solver.common.util import NoFeasibleSolutionError, NoOptimalSolutionError

from ._errors import refuse
from ._from_pyomo import PyomoModel
from ._pyomo_solver import PyomoSolver, solve_logged
from ._results import SolveResult

# By the status if it is proven, or else by what stopped the solve.
ENDINGS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "gap": TerminationCondition.convergenceCriteriaSatisfied,
    "time-limit": TerminationCondition.maxTimeLimit,
    "interrupted": TerminationCondition.interrupted,
    "memory": TerminationCondition.error,
}


class ContribSolver(SolverBase):  # type: ignore[misc]
    """Takes the options of `dsc.solve` in `solver_options`. The results' `extra_info.dsc` is the whole SolveResult."""

    name = "dsc"
    CONFIG = BranchAndBoundConfig()
    CONFIG.declare("warmstart_discrete_vars", ConfigValue(False, bool, "Start from the variables' values."))

    def available(self) -> Any:
        return Availability.FullLicense if PyomoSolver().available() else Availability.NotFound

    def version(self) -> tuple[int, ...]:
        return PyomoSolver().version()

    def solve(self, model: Any, **settings: Any) -> Any:
        start_timestamp, started = datetime.now(timezone.utc), time.monotonic()
        config = self.config(value=settings, preserve_implicit=True)
        if config.abs_gap:
            refuse("dsc has no absolute gap: use rel_gap", "usage", "usage")
        written = PyomoModel(model)
        options = {"time_limit": config.time_limit, "threads": config.threads, "gap": config.rel_gap}
        if config.warmstart_discrete_vars:
            options["start"] = written.start()
        result = solve_logged(written, options | config.solver_options.value(), config.tee)

        results = _results_of(result, model, written)
        results.solver_name, results.solver_version, results.solver_config = self.name, self.version(), config
        results.timing_info.start_timestamp = start_timestamp
        results.timing_info.wall_time = time.monotonic() - started
        has_converged = results.termination_condition == TerminationCondition.convergenceCriteriaSatisfied
        if config.raise_exception_on_nonoptimal_result and not has_converged:
            raise NoOptimalSolutionError()
        if config.load_solutions:
            if results.solution_status == SolutionStatus.noSolution:
                raise NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        return results


def _results_of(result: SolveResult, model: Any, written: PyomoModel) -> Any:
    results = Results()
    unproven = ENDINGS.get(result.stopped_by, TerminationCondition.unknown)
    results.termination_condition = ENDINGS.get(result.status, unproven)
    results.incumbent_objective = result.objective
    no_bound = -math.inf if result.sense == "min" else math.inf
    results.objective_bound = no_bound if result.bound is None else result.bound
    results.solver_log = "\n".join(result.summary)
    results.extra_info.declare("dsc", ConfigValue(result))
    if result.objective is None:
        results.solution_loader = NoSolutionSolutionLoader(model, f"dsc has no solution: its status is {result.status}")
    else:
        results.solution_status = SolutionStatus.optimal if result.status == "optimal" else SolutionStatus.feasible
        results.solution_loader = _Loader(written.assignment(result.values))
    return results


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(self, assignment: Any) -> None:
        self._assignment = assignment

    def get_number_of_solutions(self) -> int:
        return 1

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        wanted = self._assignment if vars_to_load is None else vars_to_load
        return ComponentMap((variable, self._assignment.get(variable, variable.value)) for variable in wanted)

    def load_import_suffixes(self) -> None:
        """dsc has no duals or reduced costs."""
