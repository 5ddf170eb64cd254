"""Random models with the floats that Python's arithmetic leaves. CBC gets the same model with its products as rows."""

import random
import shutil

import pyomo.environ as pyo
import pytest

import dsc

pytestmark = pytest.mark.skipif(shutil.which("cbc") is None, reason="needs cbc on the PATH")


def random_model(seed, is_linearised):
    """Most rows hold, some of them tightly, at a point that is drawn first."""
    draw = random.Random(seed)
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(5), domain=pyo.Binary, initialize=0)
    model.k = pyo.Var(
        range(2), domain=pyo.Integers, initialize=0, bounds=lambda _, at: (-0.3 / 0.1, draw.randint(3, 9) * 0.1 / 0.1)
    )
    model.y = pyo.Var(range(draw.randint(0, 3)), bounds=(-2, 6.5), initialize=0)
    model.scale = pyo.Param(range(3), initialize={0: 0, 1: 1, 2: 1 / 3}, mutable=True)
    model.products = pyo.VarList(bounds=(0, 1), initialize=0)
    model.rows = pyo.ConstraintList()
    atoms = [(x, draw.randint(0, 1)) for x in model.x.values()] + [(k, draw.randint(-3, 3)) for k in model.k.values()]
    atoms += [(y, draw.randint(-6, 18) / 3) for y in model.y.values()]

    def product():
        (a, at_a), (b, at_b) = draw.sample(atoms[:5], 2)
        if not is_linearised:
            return a * b, at_a * at_b
        both = model.products.add()
        model.rows.add(both <= a), model.rows.add(both <= b), model.rows.add(both >= a + b - 1)
        return both, at_a * at_b

    def expression():
        terms = draw.sample(atoms, draw.randint(2, 4)) + [product() for _ in range(draw.randint(0, 2))]
        weights = [draw.choice([-1, 1]) * draw.randint(1, 9) * draw.choice([1, 0.1, 1 / 3, 1.1]) for _ in terms]
        weights[0] *= model.scale[draw.randrange(3)]
        pairs = list(zip(weights, terms, strict=True))
        return sum(w * term for w, (term, _) in pairs), sum(pyo.value(w) * value for w, (_, value) in pairs)

    for _ in range(draw.randint(2, 4)):
        body, value = expression()
        shift = draw.choice([0, 0, 0.7])
        sides = draw.choice([(value, value), (value, 1e20), (None, value), (value - 1.3, value), (value + 0.55, None)])
        lower, upper = (side if side is None else side + shift for side in sides)
        model.rows.add(body + shift == upper if lower == upper else (lower, body + shift, upper))
    model.aim = pyo.Objective(expr=expression()[0] + expression()[0], sense=draw.choice([pyo.minimize, pyo.maximize]))
    return model


def optimum(solver, model):
    options = {"threads": 1} if solver == "dsc" else {}
    results = pyo.SolverFactory(solver).solve(model, load_solutions=False, options=options)
    if results.solver.termination_condition == pyo.TerminationCondition.infeasible:
        return None
    pyo.assert_optimal_termination(results)
    model.solutions.load_from(results)
    return pyo.value(model.aim)


def decisions(model):
    return [*model.x.values(), *model.k.values(), *model.y.values()]


# In the last six, a fixed value's rounding pushes a free variable past its bound, or a side's terms cancel.
@pytest.mark.parametrize("seed", [*range(60), 244, 282, 312, 347, 624, 756])
def test_the_optimum_is_cbcs_also_with_variables_fixed_at_a_solution(seed):
    model, twin = random_model(seed, False), random_model(seed, True)
    expected = optimum("cbc", twin)
    if expected is None:
        assert dsc.solve(model, threads=1).status == "infeasible"
        return
    assert optimum("dsc", model) == pytest.approx(expected, abs=1e-5)

    draw = random.Random(seed)
    for solution in [[variable.value for variable in decisions(each)] for each in (model, twin)]:
        for share in (0.3, 0.7, 1):
            for variable, value in zip(decisions(model), solution, strict=True):
                variable.unfix()
                if draw.random() < share:
                    noise = draw.choice([0, 1e-10, -1e-10]) if variable.is_integer() else 0
                    variable.fix(value + noise, skip_validation=True)
            assert optimum("dsc", model) == pytest.approx(expected, abs=1e-5)
