"""CP-SAT, with one worker, on a polynomial model of binaries, as proving-peers.ts writes it in JSON.

Prints its version, its log, `point: bits` for each better solution, and at last its status. A timer ends the process
once it has had its CPU seconds, since CP-SAT's own limit counts the clock.
"""

import json
import math
import signal
import sys
import time

import ortools
from ortools.sat.python import cp_model

# Below this, a double shows whether a number is whole, and no sum comes near the end of CP-SAT's 64 bits.
LARGEST_SUM = 1e14
ROUNDED_GAP = 1e-7

path, limit = sys.argv[1:]
signal.setitimer(signal.ITIMER_PROF, max(0.001, float(limit) - time.process_time()))
print("version:", ortools.__version__, flush=True)
with open(path) as file:
    source = json.load(file)

model = cp_model.CpModel()
proto = model.Proto()
variables = [model.NewBoolVar("") for _ in range(source["variableCount"])]
products = {}


def product_of(literals):
    """A Boolean that equals the product, shared by the objective and the rows. The complement of i is ~i."""
    if len(literals) == 1:
        return literals[0]
    key = tuple(sorted(literals))
    if key not in products:
        product = products[key] = len(proto.variables)
        proto.variables.add(domain=[0, 1])
        proto.constraints.add(enforcement_literal=[product]).bool_and.literals.extend(literals)
        proto.constraints.add().bool_or.literals.extend([product, *(~literal for literal in literals)])
    return products[key]


def scale_of(terms):
    """The least power of ten that makes the coefficients whole, or else the largest that fits; and which it is."""
    size = sum(abs(coefficient) for coefficient, _ in terms)
    scale = 1
    while not all(math.isclose(scale * c, round(scale * c), rel_tol=1e-15) for c, _ in terms):
        if 10 * scale * size > LARGEST_SUM:
            return scale, False
        scale *= 10
    return scale, True


def fill(linear, terms, scale):
    """Writes the scaled terms into a row or the objective, and returns the constant that their complements leave."""
    weights, constant = {}, 0
    for coefficient, literals in terms:
        index, weight = product_of(literals), round(scale * coefficient)
        if index < 0:
            index, weight, constant = ~index, -weight, constant + weight
        weights[index] = weights.get(index, 0) + weight
    linear.vars.extend(weights.keys())
    linear.coeffs.extend(weights.values())
    return constant


for row in source["rows"]:
    sides = [row["lower"], row["upper"]]
    scale, is_whole = scale_of(row["terms"] + [(side, []) for side in sides if side is not None])
    if not is_whole:
        sys.exit("no power of ten makes a row whole")
    linear = proto.constraints.add().linear
    constant = fill(linear, row["terms"], scale)
    for side, unbounded in zip(sides, (cp_model.INT_MIN, cp_model.INT_MAX)):
        linear.domain.append(unbounded if side is None else round(scale * side) - constant)

# With the offset and the factor, the log has the model's own values.
scale, is_whole = scale_of(source["objective"])
proto.objective.offset = fill(proto.objective, source["objective"], scale) + scale * source["constant"]
proto.objective.scaling_factor = (-1 if source["sense"] == "max" else 1) / scale


class Reporter(cp_model.CpSolverSolutionCallback):
    def on_solution_callback(self):
        sys.stdout.write(f"point: {''.join(str(self.Value(variable)) for variable in variables)}\n")
        sys.stdout.flush()


solver = cp_model.CpSolver()
solver.parameters.num_workers = 1
# The default level leaves the products' clauses out of the LP.
solver.parameters.linearization_level = 2
solver.parameters.absolute_gap_limit = 0 if is_whole else ROUNDED_GAP
solver.parameters.log_search_progress = True
print("ended:", solver.StatusName(solver.Solve(model, Reporter())), flush=True)
