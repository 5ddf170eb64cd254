"""`to_scip`, apart from the code that imports PySCIPOpt."""

from typing import TYPE_CHECKING, Any

from ._api import source_of
from ._session import Session

if TYPE_CHECKING:
    import pyscipopt

NEEDS_PYSCIPOPT = (
    "dsc.to_scip needs PySCIPOpt. Install it with `pip install pyscipopt`, or `conda install -c conda-forge pyscipopt`."
)


def to_scip(model: object, **options: Any) -> "pyscipopt.Model":
    """A PySCIPOpt model of the problem that asks dsc for cuts at its nodes. Its `data` has the variables by label.

    It keeps every solution, so rows, variables, costs and plug-ins may be added before `optimize`.
    """
    try:
        import pyscipopt  # noqa: F401
    except ModuleNotFoundError as error:
        if error.name != "pyscipopt":
            raise
        raise ModuleNotFoundError(NEEDS_PYSCIPOPT, name=error.name) from None
    from ._scip import scip_model

    source = source_of(model, options)
    return scip_model(Session("openProgram", source, options), source.labels)
