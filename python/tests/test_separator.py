import itertools
import os
import random
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

import dsc

CUBIC = "binary x[1..3]\nmaximize 2*x[1]*x[2] - 3*x[2]*x[3] + 4*x[1]*x[3] - 5*x[1]*x[2]*x[3] + x[2]"
CORNERS = list(itertools.product((0, 1), repeat=3))


def cubic(a, b, c):
    return 2 * a * b - 3 * b * c + 4 * a * c - 5 * a * b * c + b


def test_cuts_hold_at_every_corner_and_attain_the_envelope():
    separator = dsc.separator(CUBIC)
    assert (separator.variables, separator.sense, separator.exact) == (["x[1]", "x[2]", "x[3]"], "max", True)
    values = np.array([cubic(*corner) for corner in CORNERS])
    assert [separator.evaluate(corner) for corner in CORNERS] == list(values)
    draw = random.Random(1)
    for _ in range(20):
        x = np.array([draw.random() for _ in range(3)])
        mixture = linprog(-values, A_eq=np.vstack([np.transpose(CORNERS), np.ones(8)]), b_eq=[*x, 1])
        cut = separator.envelope(x)
        assert cut.exact
        assert cut.value == pytest.approx(-mixture.fun) == cut.constant + np.dot(cut.coefficients, x)
        assert (cut.constant + np.dot(CORNERS, cut.coefficients) >= values - 1e-9).all()
        assert separator.separate(x, cut.value + 0.1).value == pytest.approx(cut.value)
        assert separator.separate(x, np.inf) is not None
        assert separator.separate(x, cut.value) is None
        assert separator.separate(x, cut.value + 0.1, tolerance=0.2) is None


def test_points_go_by_label_and_spins_by_their_signs():
    with dsc.separator({(("a", 1), 7): -2, (7,): 1}) as separator:
        assert set(separator.variables) == {("a", 1), 7}
        assert separator.evaluate({("a", 1): 1, 7: 1}) == -1
    assert dsc.separator("spin s, t\nminimize s*t + 3*s").evaluate([-1, 1]) == -4


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda separator: separator.envelope([0.5]), "the point has 1 value"),
        (lambda separator: separator.envelope([0, 0, 2]), r"x\[3\]"),
        (lambda separator: separator.envelope([0, 0, np.nan]), "not a finite number"),
        (lambda separator: separator.envelope([0, 0, object()]), "plain numbers"),
        (lambda separator: separator.envelope({"y": 1}), "no variable of the model"),
        (lambda separator: separator.envelope(0.5), "a sequence or a mapping"),
        (lambda separator: separator.evaluate([0, 0, 0.5]), r"x\[3\]"),
        (lambda separator: separator.separate([0, 0, 0], np.nan), "not a number"),
        (lambda separator: separator.separate([0, 0, 0], "1"), "mu must be a number"),
        (lambda separator: separator.separate([0, 0, 0], 1, -1), "the tolerance cannot be"),
        (lambda _: dsc.separator(CUBIC, formulation="two-n"), "has no two-n formulation"),
    ],
)
def test_a_bad_argument_is_an_error_that_leaves_the_separator_working(ask, message):
    with dsc.separator(CUBIC) as separator:
        with pytest.raises(dsc.DscError, match=message):
            ask(separator)
        assert separator.evaluate([1, 1, 0]) == 3


def test_separators_and_other_calls_do_not_disturb_each_other():
    first, second = dsc.separator(CUBIC), dsc.separator("binary a, b\nminimize 7*a*b")
    assert dsc.solve("binary a\nmaximize 2*a").objective == 2
    assert (first.evaluate([1, 0, 1]), second.evaluate([1, 1])) == (4, 7)


def test_it_opens_the_model_again_unless_that_has_changed():
    Path("m.dsm").write_text(CUBIC)
    separator = dsc.separator("m.dsm")
    separator.close()
    assert separator.evaluate([1, 0, 1]) == 4
    separator.close()
    Path("m.dsm").write_text(CUBIC.replace("4*", "6*"))
    for _ in range(2):
        with pytest.raises(dsc.DscError, match="have changed"):
            separator.evaluate([1, 0, 1])


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_gets_a_process_of_its_own():
    separator = dsc.separator(CUBIC)
    if (child := os.fork()) == 0:
        try:
            os._exit(int(separator.evaluate([1, 0, 1])))
        finally:
            os._exit(1)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 4
    assert separator.evaluate([1, 1, 0]) == 3


def test_a_warning_points_at_the_caller():
    with pytest.warns(dsc.DscWarning, match="is not used") as caught:
        dsc.separator(CUBIC, data={"unused.csv": [[1]]})
    assert caught[0].filename == __file__
