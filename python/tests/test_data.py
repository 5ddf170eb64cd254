"""Frames and arrays as data: a number stays a number, and labels decide."""

import datetime
import io
import itertools
import json
from decimal import Decimal

import dimod
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import dsc

LABELS = [["Ulm", "New York", "Pau"], [0, 1, 2], [1, 2, 3], [30, 7, 1200]]


def evaluated(declarations, loop, cell, data, name="d", **options):
    """The value of `cell` in each turn of the loop."""
    model = f"{declarations}\ncontinuous v[{loop}] in [{cell}, {cell}]\nminimize 0\n"
    return list(dsc.solve(model, data={name: data}, threads=1, **options).values.values())


def column(data, options="", cell="r.w"):
    return evaluated(f'table t = read("d"{options})', "r in t", cell, data)


def over(rows, columns, data, options=""):
    sets = f'set R = {rows}\nset C = {columns}\nparam D[R, C] = matrix("d"{options})'
    return evaluated(sets, "i in R, j in C", "D[i, j]", data)


def literal(labels):
    return f"{{{json.dumps(labels)[1:-1]}}}"


def saved(write):
    write(file := io.BytesIO())
    return file.getvalue()


def forms_of(frame, index):
    """Each with the decimal mark that the model names. A number that has a type is read alike under any."""
    floats = dict.fromkeys(frame.select_dtypes(float).columns, "float32")
    typed = [
        frame,
        frame.astype(floats),
        frame.astype(floats).convert_dtypes(),
        {"Sheet": frame},
        frame.to_json(orient="split", index=index),
        saved(lambda file: frame.to_excel(file, index=index)),
        pd.read_csv(io.StringIO(frame.to_csv(index=index)), index_col=0 if index else None),
    ]
    texts = [(frame.to_csv(index=index), "."), (frame.to_csv(index=index, sep=";", decimal=","), ",")]
    return [(form, f', decimal = "{mark}"') for form, mark in [*texts, *itertools.product(typed, ",.")]]


@pytest.mark.parametrize("seed", range(4))
def test_a_table_is_the_same_in_every_form_and_order(seed):
    draw = np.random.default_rng(seed)
    ids, values = LABELS[seed], draw.integers(-9999, 9999, (3, 2)) / 1000
    frame = pd.DataFrame({"id": ids, "gain": values[:, 0], "cost": values[:, 1]})
    frame = frame.iloc[draw.permutation(3), draw.permutation(3)]
    cell = "sum(if k == 1 then r.gain else r.cost for r in t if r.id == i)"
    for form, options in [*forms_of(frame, False), (frame.set_index("id"), ""), (frame.to_records(index=False), "")]:
        got = evaluated(f'table t = read("d"{options})', f"i in {literal(ids)}, k in 1..2", cell, form)
        assert got == values.ravel().tolist()


@pytest.mark.parametrize("seed", range(16))
def test_a_matrix_is_the_same_in_every_form_and_order(seed):
    draw = np.random.default_rng(seed)
    rows, columns, values = LABELS[seed // 4], LABELS[seed % 4], draw.integers(-9999, 9999, (3, 3)) / 1000
    frame = pd.DataFrame(values, index=pd.Index(rows, name=draw.choice([None, "id"])), columns=columns)
    for form, options in forms_of(frame.iloc[draw.permutation(3), draw.permutation(3)], True):
        assert over(literal(rows), literal(columns), form, options) == values.ravel().tolist()
    for array in (values, values.astype("float32"), scipy.sparse.csr_array(values.astype("float32"))):
        assert over(literal(rows), literal(columns), array, ', decimal = ","') == values.ravel().tolist()


def test_a_float32_is_what_numpy_prints_here_and_in_a_file():
    draw = np.random.default_rng(0)
    singles = np.append(draw.normal(size=400) * 10.0 ** draw.integers(-3, 12, 400), [2097152.25, 1e12, 0.1])
    singles = singles.astype("float32")
    for form in (singles, saved(lambda file: np.save(file, singles)), list(singles), pd.Series(singles)):
        got = evaluated('param D = matrix("d")', "i in 1..count(D)", "D[i, 1]", form)
        assert got == [float(str(single)) for single in singles]


def test_a_float32_in_a_model_or_a_param():
    square = np.diag([-0.1, -0.4]).astype("float32")
    frame = pd.DataFrame(square)
    bqm = dimod.BQM({"a": -0.1, "b": -0.4}, {}, 0, "BINARY", dtype=np.float32)
    frames = [frame, frame.astype("Float32"), frame.astype(pd.SparseDtype("float32", 0)), frame.astype({0: "float16"})]
    others = [scipy.sparse.csr_array(square), bqm, json.dumps(bqm.to_serializable()), {("a",): np.float32(-0.5)}]
    for model in (square, *frames, *others):
        assert dsc.solve(model).objective == -0.5
    model = "param c = [1]\nparam k = 1\nbinary x\nmaximize (c[1] + k)*x"
    assert dsc.solve(model, set={"c": np.float32([0.1]), "k": np.float32(0.4)}).objective == 0.5


def test_only_text_follows_the_decimal_mark():
    mixed = pd.DataFrame({"w": [1.125, "2,5", Decimal("3.375"), np.float32(0.1)]})
    assert column(mixed) == column(mixed, ', decimal = ","') == [1.125, 2.5, 3.375, 0.1]
    with pytest.warns(dsc.DscWarning, match="could mean"):
        assert column(pd.DataFrame({"w": [0.5, "1,250"]})) == [0.5, 1250]
    with pytest.raises(dsc.DscError, match="could mean"):
        column(pd.DataFrame({"w": [5000, "1,250"]}))


def test_long_numbers_keep_their_digits_also_in_a_sheet():
    frame = pd.DataFrame({"id": [2**60 + 1, 2**60 + 2], "w": [1 / 3, 0.1 + 0.2]})
    for form in (frame, {"S": frame}):
        assert column(form, cell="r.id - 2^60") == [1, 2]
        assert column(form) == [1 / 3, 0.1 + 0.2]
    assert column([{"w": Decimal("1.00000000000000000001")}], cell="(r.w - 1)*10^20") == [1]


def test_a_frame_stands_in_for_the_workbook_that_it_was_read_from():
    starts = [
        datetime.datetime(2025, 3, 1, 8, 30),
        datetime.datetime(2025, 3, 2),
        datetime.datetime(2025, 3, 3, 0, 0, 9),
    ]
    frame = pd.DataFrame({"start": starts, "w": [1, 2, 3]})
    model = 'table t = read("b.xlsx")\nbinary x[r.start for r in t]\nminimize 0'
    for place in ({}, {"startrow": 2, "startcol": 1}):
        book = saved(lambda file, place=place: frame.to_excel(file, index=False, **place))
        for form in (book, frame, *(pd.read_excel(io.BytesIO(book), None, header=header) for header in (0, None))):
            names = list(dsc.solve(model, data={"b.xlsx": form}).values)
            assert names == ["x[2025-03-01 08:30]", "x[2025-03-02]", "x[2025-03-03 00:00:09]"]


def test_names_with_separate_accents_are_those_of_the_model():
    assert column(pd.DataFrame({"town": ["Zu\u0308rich"]}), cell='if r.town == "Zürich" then 1 else 0') == [1]


def test_another_librarys_frame_goes_through_pandas():
    class Foreign:
        def __iter__(self):
            return iter([[1, 3], [2, 4]])

        def to_pandas(self):
            return pd.DataFrame({"a": [1, 3], "b": [2, 4]})

    assert over("1..2", '{"a", "b"}', Foreign()) == [1, 2, 3, 4]


@pytest.mark.parametrize("corner", ["", "id"])
@pytest.mark.parametrize("how", [{}, {"index_col": 0}, {"header": None}])
def test_a_matrix_file_may_be_read_into_a_frame_in_any_way(corner, how):
    frame = pd.read_csv(io.StringIO(f"{corner},20,10\n20,8,7\n10,6,5\n"), **how)
    assert over("{10, 20}", "{10, 20}", frame) == [5, 6, 7, 8]


def test_a_filtered_frame_is_counted_with_a_warning_or_goes_by_its_numbers():
    frame = pd.DataFrame({"a": [1, 2, 3], "b": [4, 5, 6]}).iloc[[2, 0]]
    assert over("{0, 2}", '{"a", "b"}', frame) == [1, 4, 3, 6]
    with pytest.warns(dsc.DscWarning, match="taken in order"):
        assert over("1..2", '{"a", "b"}', frame) == [3, 6, 1, 4]


def test_a_first_row_that_counts_is_data_in_a_numbered_frame():
    assert evaluated('param D = matrix("d")', "j in 1..3", "D[1, j]", pd.DataFrame([[1, 2, 3], [9, 9, 9]])) == [1, 2, 3]


@pytest.mark.parametrize("seed", range(8))
def test_a_pivoted_list_of_pairs_is_the_sum_over_its_pairs(seed, lowest):
    draw = np.random.default_rng(seed)
    pairs = pd.DataFrame(
        draw.permutation(list(itertools.combinations(range(5), 2)))[: 10 - seed // 2], columns=["i", "j"]
    )
    pairs["w"] = draw.integers(-9, 9, len(pairs))
    square = np.zeros((5, 5))
    square[pairs.i, pairs.j] = pairs.w
    pivot = pairs.pivot(index="i", columns="j", values="w").fillna(0)
    pivot = pivot.iloc[draw.permutation(pivot.shape[0]), draw.permutation(pivot.shape[1])]
    with pytest.warns(dsc.DscWarning, match="different labels") as caught:
        result = dsc.solve(pivot)
    point = np.array([result.values.get(at, 0) for at in range(5)])
    assert (result.objective, point @ square @ point, caught[0].filename) == (lowest(square), lowest(square), __file__)
    with pytest.warns(dsc.DscWarning, match="different labels"):
        assert dsc.solve(pivot.to_csv(), format="matrix").objective == lowest(square)


@pytest.mark.parametrize("labels", LABELS)
def test_a_frame_as_a_model_is_the_same_in_any_order(labels):
    square = np.array([[-1, 20, 0], [-300, 4000, -5], [60, 0, -7]])
    frame = pd.DataFrame(square, index=labels, columns=labels)
    for down, across in itertools.product(([0, 1, 2], [2, 0, 1]), ([0, 1, 2], [1, 0, 2])):
        moved = frame.iloc[down, across]
        for form in (moved, moved.rename(columns=str)):
            values = {str(label): value for label, value in dsc.solve(form).values.items()}
            assert [values[str(label)] for label in labels] == [0, 0, 1]


def test_sorting_the_rows_of_a_square_frame_leaves_its_columns():
    frame = pd.DataFrame([[3, 4], [1, 2]]).sort_values(0)
    with pytest.warns(dsc.DscWarning, match="taken in order"):
        assert over('{"p", "q"}', '{"a", "b"}', frame) == [1, 2, 3, 4]
    with pytest.warns(dsc.DscWarning, match="order of the other side"):
        assert over('{"a", "b"}', '{"a", "b"}', frame.set_axis(["a", "b"], axis=1)) == [1, 2, 3, 4]


def test_a_side_that_only_counts_takes_the_labels_of_the_other():
    assert dsc.solve(pd.DataFrame(np.diag([1, -1]), columns=[7, 9])).values == {7: 0, 9: 1}
    with pytest.warns(dsc.DscWarning, match="only counts"):
        assert dsc.solve(pd.DataFrame(np.diag([1, -1]), columns=[1, 2])).values == {1: 0, 2: 1}
    with pytest.warns(dsc.DscWarning, match="only counts"):
        assert dsc.solve(pd.DataFrame(np.diag([1, -1]), index=[0, 1], columns=[1, 2])).values == {1: 0, 2: 1}
