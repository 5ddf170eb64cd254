"""CP-SAT on a quadratic OPB file with linear rows, as dsc writes it.

Prints its version, then `seconds value` for each better solution, whose bits it writes to point.txt. The seconds are
the CPU time of the search alone: neither building the model nor reporting counts.
"""

import os
import re
import signal
import sys
import time
from collections import defaultdict

import ortools
from ortools.sat.python import cp_model

path, source_format, limit, target = sys.argv[1:]
with open(path) as file:
    text = file.read()


def stated(label, default=None):
    match = re.search(rf"^\*.*{label}\s*(\S+)", text, re.M)
    return float(match[1]) if match else default


def terms_of(line):
    for weight, factors in re.findall(r"([+-]\d+)((?: ~?x\d+)+)", line):
        yield int(weight), factors.split()


model = cp_model.CpModel()
variables = [model.NewBoolVar("") for _ in range(int(stated("#variable=")))]
x = {}
for number, variable in enumerate(variables, 1):
    x[f"x{number}"], x[f"~x{number}"] = variable, variable.Not()
objective, *rows = (line for line in text.splitlines() if not line.startswith("*"))


def weighted(pairs):
    return cp_model.LinearExpr.WeightedSum([variable for _, variable in pairs], [weight for weight, _ in pairs])


for row in rows:
    *_, relation, side, _ = row.split()
    body = weighted([(weight, x[i]) for weight, (i,) in terms_of(row)])
    model.Add(body == int(side) if relation == "=" else body >= int(side))

linear = defaultdict(int)
partners = defaultdict(list)
for weight, factors in terms_of(objective):
    if len(factors) == 1:
        linear[factors[0]] += weight
    else:
        i, j = factors
        partners[i].append((weight, j))

costs = []
for i, products in partners.items():
    if source_format == "maxcut":
        # 2 x[i] x[j] = x[i] + x[j] - y, where y says that they differ. A cut's products have even weights.
        for weight, j in products:
            y = model.NewBoolVar("")
            for a, b in ((x[i], x[j]), (x[i].Not(), x[j].Not())):
                model.AddBoolOr([a, b, y.Not()])
                model.AddBoolOr([a, b.Not(), y])
            linear[i] += weight // 2
            linear[j] += weight // 2
            costs.append((-weight // 2, y))
    else:
        # Glover's form, z = x[i] * sum(weight * x[j]). A Boolean for each product delays the first solution far longer.
        weights = [weight for weight, _ in products]
        z = model.NewIntVar(sum(w for w in weights if w < 0), sum(w for w in weights if w > 0), "")
        model.Add(z == weighted([(weight, x[j]) for weight, j in products])).OnlyEnforceIf(x[i])
        model.Add(z == 0).OnlyEnforceIf(x[i].Not())
        costs.append((1, z))
model.Minimize(weighted(costs + [(weight, x[i]) for i, weight in linear.items() if weight != 0]))
scale, offset = stated(r"Obj\. scale\s*:", 1), stated(r"Obj\. offset\s*:", 0)


class Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self):
        super().__init__()
        self.spent = 0
        self.resume()

    def resume(self):
        # The signal ends the process, also in the middle of presolving.
        signal.setitimer(signal.ITIMER_PROF, max(0.001, float(limit) - self.spent))
        self.resumed = time.process_time()

    def on_solution_callback(self):
        signal.setitimer(signal.ITIMER_PROF, 0)
        self.spent += time.process_time() - self.resumed
        value = scale * (self.ObjectiveValue() + offset)
        with open("point.txt", "w") as point:
            point.write("".join(str(self.Value(variable)) for variable in variables))
        print(self.spent, value, flush=True)
        if (value - float(target)) / scale <= 0:
            os._exit(0)
        self.resume()


solver = cp_model.CpSolver()
solver.parameters.num_workers = 1
if partners:
    # One worker runs only the tree search by default. That suits a linear model, but products need the neighbourhoods.
    solver.parameters.interleave_search = True
    solver.parameters.use_lns_only = True
    # These two can take most of the time before the first solution.
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
print(ortools.__version__, flush=True)
solver.Solve(model, Reporter())
