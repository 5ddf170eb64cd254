"""Makes both of Pyomo's `SolverFactory("dsc")` work in either order of imports, without importing Pyomo."""

import importlib.util
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


def _create_solver(**settings: Any) -> object:
    from ._pyomo_solver import PyomoSolver

    return PyomoSolver(**settings)


def _create_contrib_solver(**settings: Any) -> object:
    from ._pyomo_contrib_solver import ContribSolver

    return ContribSolver(**settings)


# By the module that holds the factory.
SOLVERS = {"pyomo.opt": _create_solver, "pyomo.contrib.solver.common.factory": _create_contrib_solver}


def register_when_imported() -> None:
    for name in SOLVERS.keys() & sys.modules.keys():
        _register(sys.modules[name])
    if SOLVERS.keys() - sys.modules.keys():
        sys.meta_path.insert(0, _Watcher())


def _register(module: ModuleType) -> None:
    from pyomo.common.factory import Factory

    # The newer factory's own method would also replace the solver in the older one.
    Factory.register(module.SolverFactory, "dsc", "dsc, for polynomial 0-1 models")(SOLVERS[module.__name__])


class _Watcher:
    """Lets the other finders find Pyomo's module, and registers the solver once it has run."""

    def __init__(self) -> None:
        self._finding: set[str] = set()

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in SOLVERS or name in self._finding:
            return None
        self._finding.add(name)
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._finding.remove(name)
        if spec is None or spec.loader is None:
            return spec
        execute = spec.loader.exec_module

        def execute_and_register(module: ModuleType) -> None:
            execute(module)
            if module.__name__ == name:
                _register(module)

        spec.loader.exec_module = execute_and_register  # type: ignore[method-assign]
        return spec
