import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pandas
import pytest
import scipy.optimize
import scipy.sparse

import uso_exact
from uso_exact import InputError, linprog, solve_qp


def value_of(number, **keywords):
    """Return what a number means, alone and inside each kind of argument."""
    one = [1]
    as_cost = linprog(number, bounds=(1, 1), **keywords).exact.fun
    assert linprog(one, A_eq=[one], b_eq=number, bounds=(None, None), **keywords).exact.fun == as_cost
    assert linprog(one, bounds=(number[0], None), **keywords).exact.fun == as_cost
    assert linprog([0, 1], A_eq=[[number[0], F(-1)]], b_eq=[0], bounds=[(1, 1), (None, None)],
                   **keywords).exact.fun == as_cost
    return as_cost


@pytest.mark.parametrize("number, meaning", [
    ([0.1], F(1, 10)), ([1e19], F(10 ** 19)), ([5e-324], F(5, 10 ** 324)), ([True], 1),
    ([2 ** 53 + 1], 2 ** 53 + 1), ([F(1, 3)], F(1, 3)), ([Decimal("0.1")], F(1, 10)),
    (["1/3"], F(1, 3)), ([" -2.5e-3 "], F(-1, 400)), (["0.5/3"], F(1, 6)),
    (np.array([0.1]), F(1, 10)), (np.array([0.1], dtype=np.float32), F(1, 10)),
    (np.array([2 ** 63 - 1]), 2 ** 63 - 1), (np.array([2 ** 64 - 1], dtype=np.uint64), 2 ** 64 - 1),
    (np.array([F(1, 3)]), F(1, 3)), (np.array(["1/3"]), F(1, 3)), (np.array([0.1], dtype=">f8"), F(1, 10)),
], ids=repr)
def test_numbers_mean_what_is_written(number, meaning):
    assert value_of(number) == meaning


@pytest.mark.parametrize("number", [[0.1], np.array([0.1]), np.array([0.1], dtype=np.float32)], ids=repr)
def test_a_float_can_mean_itself(number):
    assert value_of(number, floats="binary") == F(float(number[0]))


def test_integers_have_no_limit_of_size():
    huge = 7 ** 30_000 + 1  # beyond the limits on decimal text of both Python and the model reader
    result = linprog([-1], A_ub=[[3]], b_ub=[huge])
    assert result.exact.x == [F(huge, 3)] and result.exact.fun == -F(huge, 3)
    assert result.fun == -math.inf and "e+25352" in repr(result)


@pytest.mark.parametrize("form", [
    np.array, np.asfortranarray, scipy.sparse.csr_matrix, scipy.sparse.csc_array, scipy.sparse.coo_matrix,
    scipy.sparse.lil_matrix, scipy.sparse.dok_matrix, lambda a: scipy.sparse.csr_matrix(a).todense(),
    lambda a: list(np.array(a)), lambda a: np.array(a, dtype=object),
])
@pytest.mark.parametrize("size", [3, 30])
def test_every_form_of_a_matrix_is_the_same(form, size):
    A = (np.triu(np.ones((size, size))) * 0.1 + np.eye(size)).tolist()
    want = linprog([-1] * size, A, range(1, size + 1)).exact.x
    assert linprog([-1] * size, form(A), range(1, size + 1)).exact.x == want


@pytest.mark.parametrize("form", [scipy.sparse.csr_matrix, scipy.sparse.csc_matrix, scipy.sparse.csr_array])
@pytest.mark.parametrize("index_type", [np.int32, np.int64])
def test_a_compressed_matrix_need_not_be_canonical(form, index_type):
    # An unsorted line with a repeat and a stored zero, an empty line, and spare room at the end.
    A = form((3, 3))
    A.data = np.array([0.5, 0.1, 0.0, 0.2, 0.5, 1.0, math.nan])
    A.indices, A.indptr = np.array([2, 0, 1, 0, 0, 2, 9], index_type), np.array([0, 4, 4, 6], index_type)
    dense = [["0.3", 0, "0.5"], [0, 0, 0], ["0.5", 0, 1]]
    assert linprog([0, 0, 0], A_eq=A, b_eq=[8, 0, 15]).exact.x == [10, 0, 10]
    assert solve_qp(A, [-8, 0, -15]).exact.x == solve_qp(dense, [-8, 0, -15]).exact.x == [10, 0, 10]


@pytest.mark.parametrize("form", [scipy.sparse.csr_matrix, scipy.sparse.csc_matrix])
@pytest.mark.parametrize("rows", [0, 3])
def test_a_compressed_matrix_can_be_empty(form, rows):
    assert linprog([1, 1], form((rows, 2)), [1] * rows).exact.x == [0, 0]


@pytest.mark.parametrize("index", [-1, 2])
def test_a_compressed_matrix_with_an_index_outside_it_is_refused(index):
    A = scipy.sparse.csc_matrix(np.eye(2))
    A.indices[1] = index
    with pytest.raises(InputError):
        linprog([1, 1], A, [1, 1])
    with pytest.raises(InputError):
        solve_qp(A, [1, 1])


def test_repeated_sparse_entries_add_up_exactly():
    A = scipy.sparse.coo_matrix(([0.1, 0.2], ([0, 0], [0, 0])))
    assert linprog([1], A_eq=A, b_eq=[3]).exact.x == [10]


def test_the_fields_are_scipys_and_the_floats_are_the_rounded_fractions():
    random = np.random.default_rng(1)
    problem = dict(c=random.normal(size=9), A_ub=random.normal(size=(4, 9)), b_ub=random.random(4),
                   A_eq=random.normal(size=(2, 9)), b_eq=[0, 0], bounds=[(-1, 2)] * 8 + [(0, None)])
    ours, theirs = linprog(**problem), scipy.optimize.linprog(**problem)
    assert set(theirs) <= set(ours) and ours.fun == float(ours.exact.fun)
    for key in ("x", "slack", "con"):
        assert ours[key] == pytest.approx(theirs[key])
        assert ours[key].tolist() == [float(value) for value in getattr(ours.exact, key)]
    for key in ("ineqlin", "eqlin", "lower", "upper"):
        exact = getattr(ours.exact, key)
        assert ours[key].marginals == pytest.approx(theirs[key].marginals)
        assert ours[key].marginals.tolist() == [float(value) for value in exact.marginals]
        assert ours[key].residual == pytest.approx(theirs[key].residual)
        assert ours[key].residual == pytest.approx([math.inf if r is None else float(r) for r in exact.residual])


def test_no_optimum_comes_with_its_witness():
    infeasible = linprog([1], A_ub=[[1], [-1]], b_ub=[1, "-1.000000000000000000001"])
    assert (infeasible.status, infeasible.x, infeasible.exact.x, infeasible.exact.fun) == (2, None, None, None)
    assert infeasible.exact.farkas[0] == infeasible.exact.farkas[1] < 0
    unbounded = linprog([-1, 0], A_eq=[[1, -2]], b_eq=[0])
    assert unbounded.status == 3 and unbounded.exact.ray[0] == 2 * unbounded.exact.ray[1] > 0
    for result in (infeasible, unbounded):
        assert uso_exact.verify(result.exact.model, result.exact.certificate)


def test_a_result_does_not_depend_on_its_arguments_or_its_process():
    c = np.array([1.0, 2.0])
    result = linprog(c, A_eq=[[1, 1]], b_eq=[1])
    c[:] = 0
    for other in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result), result):
        assert other.exact.lower.marginals == [0, 1]
        assert uso_exact.verify(other.exact.model, other.exact.certificate).objective == 1


def test_the_default_is_a_vertex_and_the_shortest_optimum_is_on_offer():
    assert sorted(linprog([1, 1], A_eq=[[1, 1]], b_eq=[1]).exact.x) == [0, 1]
    assert linprog([1, 1], A_eq=[[1, 1]], b_eq=[1], prove="shortest").exact.x == [F(1, 2), F(1, 2)]


def test_a_start_cannot_change_the_objective():
    first = linprog([-1, -2], [[1, 1]], [1])
    assert linprog([-3, -2, -1], [[1, 1, 1], [1, 0, 0]], [2, 1], start=first).exact.fun == -5
    assert linprog([-1, -2], [[1, 1]], [1], x0=[1e300, -5]).exact.fun == -2


@pytest.mark.parametrize("arguments, error, message", [
    (dict(c=[]), InputError, "c must have an entry"),
    (dict(c=[1, math.nan]), InputError, "c must not contain NaN"),
    (dict(c=[1, None]), InputError, "c must not contain None"),
    (dict(c=[[1, 2], [3, 4]]), InputError, "one dimension"),
    (dict(c=[1j, 1]), TypeError, "not a real number"),
    (dict(c=np.array([1j, 1])), TypeError, "not a real number"),
    (dict(c={1: 2, 3: 4}), TypeError, "not a real number"),
    (dict(c=["1/0", 1]), InputError, "not a finite fraction"),
    (dict(c=["1e999999999", 1]), InputError, "exponent"),
    (dict(c=[Decimal("NaN"), 1]), InputError, "NaN"),
    (dict(A_ub=[[1, 2], [3]], b_ub=[1, 2]), InputError, "rows of A_ub differ"),
    (dict(A_ub=[[1, 2, 3]], b_ub=[1]), InputError, r"each of the 2 variables, not of the shape \(1, 3\)"),
    (dict(A_ub=[[1, 2]]), InputError, "b_ub must have one entry for each of the 1 rows"),
    (dict(A_eq=scipy.sparse.csr_matrix([[1, math.inf]]), b_eq=[1]), InputError, "A_eq must not contain inf"),
    (dict(c=pandas.Series({"a": 1, "b": 2}), A_ub=pandas.DataFrame({"b": [1], "a": [2]}), b_ub=[1]), InputError,
     "c and A_ub have the same labels in different orders"),
    (dict(A_eq=pandas.DataFrame([[1, 0], [0, 1]], ["r", "s"]), b_eq=pandas.Series({"s": 1, "r": 2})), InputError,
     "A_eq and b_eq have the same labels"),
    (dict(c=pandas.Series([2, 1]).sort_values(), A_ub=pandas.DataFrame([[1, 2]]), b_ub=[1]), InputError, "same labels"),
    (dict(c=pandas.DataFrame({"a": [1], "b": [2]}), A_ub=pandas.DataFrame({"b": [1], "a": [2]}), b_ub=[1]), InputError,
     "same labels"),
    (dict(memory_limit="lots"), InputError, "memory limit"),
    (dict(bounds=[(0, 1)] * 3), InputError, "2 such pairs"),
    (dict(integrality=[0, 1]), uso_exact.UnsupportedError, "integer"),
    (dict(method="guess"), InputError, "guess"),
    (dict(prove="all"), InputError, "all"),
    (dict(floats="exact"), InputError, "binary"),
    (dict(time_limit=-1), InputError, "time limit"),
])
def test_bad_arguments_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        linprog(**{"c": [1, 1], **arguments})


def test_solve_qp_has_free_variables_and_the_same_result():
    assert solve_qp([[2]], [1]).exact.x == [F(-1, 2)]
    result = solve_qp(scipy.sparse.eye(2), [0, 0], [[-1, -1], [1, 0]], [-1, math.inf], None, None, [None, 0.75])
    assert (result.exact.x, result.exact.fun) == ([F(1, 4), F(3, 4)], F(5, 16))
    assert result.exact.ineqlin.marginals == [F(-1, 4), 0] and result.exact.lower.marginals == [0, F(1, 2)]
    assert result.slack.tolist() == [0, math.inf] and result.exact.slack == [0, None]
    assert uso_exact.verify(result.exact.model, result.exact.certificate)


def test_solve_qp_refuses_what_is_not_convex():
    with pytest.raises(uso_exact.NonConvexError) as refusal:
        solve_qp([[1, 2], [2, 1]], [0, 0])
    a, b = refusal.value.direction["x0"], refusal.value.direction["x1"]
    assert a * a + 4 * a * b + b * b < 0


@pytest.mark.parametrize("P", [
    [[2, 1], [0, 2]], [[2, 0], [1, 2]], [[2, 1], [0.5, 2]], [[2, 1e-8], [0, 2]], [[1e9, 0, 0], [0, 2, 1], [0, 0.5, 2]],
], ids=repr)
def test_an_asymmetric_p_is_refused_with_both_of_its_meanings(P):
    with pytest.raises(InputError, match=r"triu\(P\) \+ triu\(P, 1\)\.T.*\(P \+ P\.T\) / 2"):
        solve_qp(P, [-3] * len(P))


def test_a_p_that_is_symmetric_but_for_rounding_is_taken():
    P = np.array([[2., 1], [0, 2]])
    assert solve_qp(np.triu(P) + np.triu(P, 1).T, [-3, -3]).exact.x == [1, 1]
    assert solve_qp((P + P.T) / 2, [-3, -3]).exact.x == [F(6, 5), F(6, 5)]
    root = np.random.default_rng(1).normal(size=(20, 20))
    inverse = np.linalg.inv(root @ root.T)
    assert (inverse != inverse.T).any() and solve_qp(inverse, np.ones(20)).success


@pytest.mark.parametrize("size", [1, 500])
@pytest.mark.parametrize("none", [1e20, 1e30, math.nan])
def test_what_scipy_takes_for_no_bound_is_none(none, size):
    assert linprog([-1] * size, bounds=[(0, none)] * size).status == 3
    assert linprog([1] * size, bounds=np.array([(-none, 0)] * size)).status == 3
    assert linprog([-1] * size, bounds=[(0, 10 ** 20)] * size).exact.fun == -size * 10 ** 20
    assert linprog([-1] * size, A_ub=[[1] * size], b_ub=[1e20]).status == 3


def test_solve_qp_takes_the_customary_infinity_for_no_bound():
    assert solve_qp([[0]], [-1], [[1]], [1e30], ub=[1e30]).status == 3
    assert solve_qp([[0]], [-1], ub=[10 ** 30]).exact.x == [10 ** 30]


def test_labels_that_agree_are_no_obstacle():
    table = pandas.DataFrame({"cost": [3, 2], "least": [0, 1], "most": [None, 4]}, ["oats", "rye"])
    A = pandas.DataFrame({"oats": [-1], "rye": [-1]})
    assert linprog(table.cost, A, [-5], bounds=table[["least", "most"]]).fun == 11


@pytest.mark.parametrize("floats", ["decimal", "binary"])
def test_a_huge_bound_in_single_precision_is_none(floats):
    assert linprog([-1], bounds=np.array([[0, 1e30]], dtype="float32"), floats=floats).status == 3
    assert linprog([-1], bounds=(0, np.finfo("float32").max), floats=floats).status == 3


def test_a_row_given_as_a_series_keeps_its_labels():
    with pytest.raises(InputError, match="q and G have the same labels"):
        uso_exact.solve_qp(np.eye(2), pandas.Series({"a": 1, "b": 2}), G=pandas.Series({"b": 3, "a": 1}), h=[1])


def test_an_earlier_call_does_not_count_against_a_memory_limit():
    assert linprog(np.ones(200_000)).status == 0
    assert linprog([1], memory_limit="32MiB").status == 0
