"""Arrays and data frames keep their meaning on the way into a `data` problem."""

import frodo_playground as frodo
import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse

X = np.random.default_rng(0).integers(1, 9, (20, 2)).astype(float)
Y = 1 + X @ [2, 3]
IS_HOLE = np.arange(40).reshape(20, 2) == 7
# The classes overlap, and the later one in sorted order goes with a large y.
WORDS = np.where(Y + 9 * np.cos(np.arange(20)) > 24, "spam", "ham")


def fit(**data):
    problem = {"kind": "data", "loss": "least-squares", "ridge": 0, **data}
    return frodo.run({"problem": problem, "stop": {"rounds": 0}})


def notes_of(report):
    return " ".join(report.reading_notes)


@pytest.mark.parametrize(
    "x",
    [
        np.ma.masked_equal(np.where(IS_HOLE, -999, X), -999),
        np.ma.masked_equal(np.where(IS_HOLE, -999, X).astype(int), -999),
        np.ma.masked_equal(np.where(IS_HOLE, -999, X).view(np.matrix), -999),
        pd.DataFrame(X).astype("Int64").mask(IS_HOLE),
        pd.DataFrame(X).astype("Float32").mask(IS_HOLE),
        pd.DataFrame(X).mask(IS_HOLE).astype(pd.SparseDtype(float)),
        np.where(IS_HOLE, pd.NA, X),
        np.where(IS_HOLE, None, X).tolist(),
        scipy.sparse.csr_array(np.where(IS_HOLE, np.nan, X)),
    ],
)
def test_a_masked_or_missing_feature_skips_its_row(x):
    report = fit(x=x, y=Y)
    assert report.optimum == pytest.approx([1, 2, 3])
    assert "Skipped 1 " in notes_of(report)


@pytest.mark.parametrize("container", [np.array, scipy.sparse.csr_array])
@pytest.mark.parametrize(
    "y",
    [
        np.ma.masked_array(np.where(IS_HOLE[:, 1], -999, Y), IS_HOLE[:, 1]),
        pd.array([pd.NA, *Y[1:]], dtype="Int64"),
        pd.Series([pd.NA, *Y[1:]]),
        [pd.NA, *Y[1:]],
    ],
)
def test_a_masked_or_missing_label_skips_its_row(container, y):
    report = fit(x=container(X), y=y)
    assert report.optimum == pytest.approx([1, 2, 3])
    assert "Skipped 1 " in notes_of(report)


def test_matrices_columns_and_records_are_arrays():
    records = np.rec.fromarrays(X.T, names="a,b")
    for x, y in (X.view(np.matrix), Y[:, None].view(np.matrix)), (records, pd.DataFrame({"y": Y})):
        assert fit(x=x, y=y).optimum == pytest.approx([1, 2, 3])
    assert fit(x=pd.DataFrame(X, columns=["label", "Label"]), y=Y).optimum == pytest.approx([1, 2, 3])


@pytest.mark.filterwarnings("error")
def test_many_columns_of_short_floats_keep_their_digits_without_a_warning():
    x = np.random.default_rng(0).normal(size=(150, 120)).astype(np.float32)
    assert fit(x=x, y=x[:, 0]) == fit(x=x.astype(float), y=x[:, 0].astype(float))


def logistic_fit(x, is_positive):
    signed = np.c_[np.ones(len(x)), x] * np.where(is_positive, 1, -1)[:, None]
    return scipy.optimize.minimize(lambda w: np.logaddexp(0, -signed @ w).sum() + w @ w, np.zeros(3), tol=1e-10).x


@pytest.mark.parametrize("container", [np.array, scipy.sparse.csr_array])
@pytest.mark.parametrize("labels", [np.array, list, pd.Series, pd.Categorical, lambda y: pd.array(y, dtype="string")])
def test_classes_can_be_words(container, labels):
    classifier = {"x": container(X), "loss": "logistic", "ridge": 1}
    report = fit(**classifier, y=labels(WORDS))
    assert report.optimum == pytest.approx(logistic_fit(X, WORDS == "spam"), abs=1e-5)
    assert '"spam"' in notes_of(report)
    assert fit(**classifier, y=labels(WORDS), positive="ham").optimum == pytest.approx(-report.optimum)
    for gap in None, np.nan, pd.NA:
        gapped = fit(**classifier, y=labels(np.array([gap, *WORDS[1:]], dtype=object)))
        assert gapped.optimum == pytest.approx(logistic_fit(X[1:], WORDS[1:] == "spam"), abs=1e-5)


@pytest.mark.parametrize(
    "categories", [[30, 10, 20], [0.5, 1.5, 2.5], ["NA", "US", "None"], ["a", "A", "b"], ["1", "2", "3+"]]
)
def test_a_categorical_feature_gets_a_weight_for_each_category_but_its_first(categories):
    codes = np.arange(20) % 3
    features = pd.DataFrame({"a": X[:, 0], "zone": pd.Categorical.from_codes(codes, categories)})
    y = 1 + 2 * X[:, 0] + np.array([0, 7, -5])[codes]
    for report in fit(x=features, y=y), fit(table=features.assign(y=y), label="y"):
        assert report.optimum == pytest.approx([1, 2, 7, -5])
        assert '"zone" is categorical' in notes_of(report)
    assert features["zone"].cat.categories.tolist() == categories


def test_a_categorical_label_or_group_keeps_its_values():
    frame = pd.DataFrame({"a": X[:, 0], "b": X[:, 1], "y": pd.Categorical(Y), "site": pd.Categorical([5, 8] * 10)})
    report = fit(table=frame, label="y", shares="column", group="site", agents=2)
    assert report.optimum == pytest.approx([1, 2, 3])


def test_a_header_of_several_rows():
    columns = pd.MultiIndex.from_tuples([("a", 2020), ("a", 2021), ("y", 2021)])
    frame = pd.DataFrame(np.c_[X, Y], columns=columns)
    for label in "y", ("y", 2021), "y 2021":
        assert fit(table=frame, label=label).optimum == pytest.approx([1, 2, 3])
    assert fit(table=frame, label="y", features=["a"]).optimum == pytest.approx([1, 2, 3])
    assert fit(table=frame, label="y", features=[("a", 2021), ("a", 2020)]).optimum == pytest.approx([1, 3, 2])
    assert fit(x=frame[["a"]], y=frame[["y"]]).optimum == pytest.approx([1, 2, 3])
    with pytest.raises(frodo.FrodoError, match='label: "a" could be the column "a 2020" or "a 2021"'):
        fit(table=frame, label="a")


def test_columns_can_be_numbered_or_stand_in_the_index():
    assert fit(table=pd.DataFrame(np.c_[X, Y]), label=2).optimum == pytest.approx([1, 2, 3])
    frame = pd.DataFrame({"a": X[:, 0], "b": X[:, 1], "y": Y}).set_index(["b", "y"])
    assert fit(table=frame, label="y", features=["a", "b"]).optimum == pytest.approx([1, 2, 3])


def test_y_is_paired_with_x_by_their_labels():
    names = [f"patient {number}" for number in range(20)]
    report = fit(x=pd.DataFrame(X, index=names), y=pd.Series(Y, index=names).sort_values())
    assert report.optimum == pytest.approx([1, 2, 3])
    assert "by their labels" in notes_of(report)
    report = fit(x=pd.DataFrame(X), y=pd.Series(Y, index=names))
    assert report.optimum == pytest.approx([1, 2, 3])
    assert "by position" in notes_of(report)


def test_row_numbers_in_another_order_get_a_warning():
    y = pd.Series(Y).sort_values()
    with pytest.warns(UserWarning, match=r"write y.loc\[x.index\]") as caught:
        assert fit(x=pd.DataFrame(X[y.index]), y=y).optimum == pytest.approx([1, 2, 3])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"start": {"kind": "points", "points": np.ma.masked_equal([[1, 9]], 9)}}, "points 1 2: .* it is masked"),
        ({"start": {"kind": "points", "points": [pd.array([1, pd.NA])]}}, "points 1 2: .* it is missing"),
        ({"start": {"kind": "points", "points": np.array([[1, 2]], "datetime64[ns]")}}, "dates or times"),
        ({"seed": pd.NA}, "seed: .* it is missing"),
        ({"problem": {"kind": "data", "x": X + 1j, "y": Y}}, "x: expected numbers, but found complex"),
        ({"problem": {"kind": "data", "x": np.ones((20, 2, 2)), "y": Y}}, "x: expected an array of one or two"),
    ],
)
def test_a_value_that_has_no_meaning_is_named(fields, message):
    with pytest.raises(frodo.FrodoError, match=message):
        frodo.run({"problem": {"kind": "preset", "name": "ill-conditioned"}, **fields})


def test_every_function_passes_the_reading_notes_on():
    problem = {"kind": "data", "loss": "least-squares", "x": np.ma.masked_array(X, IS_HOLE), "y": Y}
    scenario = {"problem": problem, "network": 1 - np.eye(2), "stop": {"rounds": 2}}
    notes = frodo.run(scenario).reading_notes
    assert "Skipped 1 row" in notes[0]
    assert "2 nodes" in notes[1]
    others = frodo.rank(scenario, tune=0), frodo.certify(scenario), frodo.link(scenario)
    for result in *others, frodo.study({"scenario": scenario}):
        assert result.reading_notes == notes


@pytest.mark.parametrize("zone", [None, "Europe/Oslo"])
def test_dates_are_days_since_the_earliest_and_durations_are_seconds(zone):
    # In Oslo, the clocks go forward on 31 March.
    dates = pd.Timestamp("2024-03-27", tz=zone) + pd.to_timedelta(X[:, 0], "D")
    frame = pd.DataFrame({"when": dates, "wait": pd.to_timedelta(X[:, 1], "s")})
    expected = pytest.approx([1 + 2 * X[:, 0].min(), 2, 3])
    assert fit(x=frame, y=Y).optimum == expected
    assert fit(table=frame.assign(y=Y), label="y", features=["when", "wait"]).optimum == expected
    assert fit(x=X, y=pd.to_timedelta(Y, "s").to_numpy()).optimum == pytest.approx([1, 2, 3])


def test_a_row_of_totals_is_skipped_though_only_the_index_names_it():
    frame = pd.DataFrame({"a": X[:, 0], "b": X[:, 1], "y": Y})
    frame.loc["Total"] = frame.sum()
    report = fit(table=frame, label="y")
    assert report.optimum == pytest.approx([1, 2, 3])
    assert "Skipped as a total" in notes_of(report)
