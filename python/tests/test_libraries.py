"""The shared path of all modelling libraries, on the 300 random degenerate cases."""

import subprocess
import sys

import pytest

import builders
import uso_exact
from uso_exact import InputError


@pytest.fixture(scope="module")
def cases(tmp_path_factory, program):
    return [(data, uso_exact.solve(data.path)) for data in builders.cases(tmp_path_factory.mktemp("cases"))]


def built(library, cases):
    pytest.importorskip(library)
    for data, truth in cases:
        model = builders.BUILDERS[library](data)
        if model is not None:
            yield data, truth, model


@pytest.mark.parametrize("library", builders.BUILDERS)
def test_a_library_gives_the_answer_of_the_file(library, cases):
    count = 0
    for data, truth, model in built(library, cases):
        solution, count = uso_exact.solve(model, prove="answer"), count + 1
        assert (solution.status, solution.objective) == (truth.status, truth.objective), data.path.name
    assert count == 300 or library in ("pulp", "cobra") and count > 100


def solve_cvxpy(problem, solver):
    problem.solve(solver=solver)
    x = problem.variables()[0]
    return lambda j, by: x.save_value(x.value + by * (builders.np.arange(x.size) == j))


def solve_pyomo(model, solver):
    import pyomo.environ as pyo
    pyo.SolverFactory(solver).solve(model)
    return lambda j, by: model.x[j].set_value(model.x[j].value + by, skip_validation=True)


def solve_highspy(highs, solver):
    highs.run()

    def alter(j, by):
        solution = highs.getSolution()
        solution.col_value = [x + by * (k == j) for k, x in enumerate(solution.col_value)]
        highs.setSolution(solution)
    return alter


def solve_linopy(model, solver):
    model.solve(solver, io_api="direct", output_flag=False)
    x = model.variables["x"]
    return lambda j, by: setattr(x, "solution", x.solution + by * (builders.np.arange(x.size) == j))


def solve_pulp(problem, solver):
    import pulp
    problem.solve(getattr(pulp, solver)(msg=False))
    return lambda j, by: setattr(x := problem.variables()[j], "varValue", x.varValue + by)


def solve_cobra(model, solver):
    model.optimize()
    return None  # its values cannot be set


@pytest.mark.parametrize("library, solver", [
    ("cvxpy", "HIGHS"), ("cvxpy", "CLARABEL"), ("pyomo", "highs"), ("highspy", ""), ("linopy", "highs"),
    ("pulp", "HiGHS"), ("pulp", "COIN_CMD"), ("cobra", "")])
def test_check_passes_the_held_answer_and_fails_an_altered_one(library, solver, cases):
    pytest.importorskip("highspy" if library != "cobra" else "cobra")
    # HiGHS's QP method is wrong or slow on some of these, as `fuzz` shows.
    solvable = [case for case in cases if case[1].status == "optimal" and (solver == "CLARABEL" or not case[0].Q.any())]
    altered = 0
    for data, truth, model in built(library, solvable):
        alter = globals()[f"solve_{library}"](model, solver)
        verdict = uso_exact.check(model)
        assert verdict, (data.path.name, verdict)
        ranges = uso_exact.sensitivity(data.path, only="min-max").columns
        fixed = [j for j, name in enumerate(data.columns) if ranges[name].max is not None and data.c[j]]
        if alter and fixed:
            alter(fixed[0], 100 + float(ranges[data.columns[fixed[0]]].max - truth.x[data.columns[fixed[0]]]))
            assert not uso_exact.check(model), data.path.name
            altered += 1
    assert altered > 20 or library == "cobra"


@pytest.mark.parametrize("library", builders.BUILDERS)
def test_a_model_that_was_never_solved_has_nothing_to_check(library, cases):
    _, _, model = next(built(library, cases))
    with pytest.raises(InputError, match="solve it first"):
        uso_exact.check(model)


def test_a_library_is_imported_only_when_it_is_used():
    script = f"import sys, uso_exact; uso_exact.linprog([1]); assert not {set(builders.BUILDERS)} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
    with pytest.raises(TypeError, match="not dict"):
        uso_exact.solve({})
