from fractions import Fraction

import cobra
import pytest
from cobra.flux_analysis import flux_variability_analysis

import uso_exact


@pytest.fixture(scope="module")
def textbook():
    return cobra.io.load_model("textbook")  # which comes with COBRApy


@pytest.fixture
def model(textbook):
    with textbook:
        yield textbook


def test_fluxes_balance_exactly(model):
    ours, theirs = uso_exact.cobra.optimize(model), model.optimize()
    assert ours.status == "optimal" and ours.objective_value == pytest.approx(theirs.objective_value)
    assert ours.fluxes["PGI"] == float(ours.exact.x["PGI"]) == pytest.approx(theirs.fluxes["PGI"])
    assert ours.shadow_prices["glc__D_e"] == pytest.approx(theirs.shadow_prices["glc__D_e"])
    assert ours.reduced_costs["EX_glc__D_e"] == pytest.approx(theirs.reduced_costs["EX_glc__D_e"]) != 0
    assert set(ours.exact.activities.values()) == {0}


@pytest.mark.parametrize("fraction", [1, 0.9])
def test_flux_variability_agrees(model, fraction):
    chosen = [model.reactions.FRD7, "PGI", "EX_o2_e"]
    ours = uso_exact.cobra.flux_variability_analysis(model, chosen, fraction_of_optimum=fraction)
    theirs = flux_variability_analysis(model, chosen, fraction_of_optimum=fraction, processes=1)
    assert list(ours.index) == list(theirs.index)
    for key in ("minimum", "maximum"):
        assert list(ours[key]) == pytest.approx(list(theirs[key]), abs=1e-6)
        assert list(ours[key]) == [float(flux) for flux in ours["exact_" + key]]
    assert (ours.exact_minimum["PGI"] == ours.exact_maximum["PGI"]) == (fraction == 1)


def test_what_was_added_to_the_solver_counts(model):
    excess = model.problem.Variable("excess", lb=1, ub=2)
    flux = model.reactions.PGI.flux_expression
    model.add_cons_vars([excess, model.problem.Constraint(flux + excess + 1, ub=4, name="limit")])
    model.solver.update()
    model.constraints["pyr_c"].set_linear_coefficients({excess: -1})
    assert uso_exact.cobra.optimize(model).objective_value == pytest.approx(model.slim_optimize())
    cobra.flux_analysis.parsimonious.add_pfba(model, fraction_of_optimum=0.5)
    assert uso_exact.cobra.optimize(model).objective_value == pytest.approx(model.slim_optimize())


@pytest.fixture
def line():
    model, p, q = cobra.Model("line"), cobra.Metabolite("p"), cobra.Metabolite("q")
    for name, most, terms in ("A", 6, {p: 1}), ("AB", 1000, {p: -2, q: 3}), ("B", 1000, {q: -1}):
        model.add_reactions([cobra.Reaction(name, upper_bound=most)])
        model.reactions.get_by_id(name).add_metabolites(terms)
    model.objective = "B"
    return model


@pytest.mark.parametrize("edit", [
    lambda m, a: setattr(a.forward_variable, "ub", 4),
    lambda m, a: a.reverse_variable.set_bounds(0.5, 1),
    lambda m, a: m.constraints["p"].set_linear_coefficients({a.forward_variable: 2, a.reverse_variable: -2}),
    lambda m, a: m.constraints["p"].set_linear_coefficients({a.forward_variable: 2}),
    lambda m, a: m.constraints["q"].set_linear_coefficients({a.forward_variable: 1, a.reverse_variable: -1}),
    lambda m, a: setattr(m.constraints["p"], "lb", -2),
    lambda m, a: m.objective.set_linear_coefficients({a.forward_variable: 1}),
    lambda m, a: setattr(m, "objective", m.problem.Objective(2 * (a.flux_expression + 1), direction="max")),
])
def test_edits_made_through_optlang_count(line, edit):
    edit(line, line.reactions.A)
    ours, theirs = uso_exact.cobra.optimize(line), line.optimize()
    assert ours.objective_value == pytest.approx(theirs.objective_value) != 9
    for key in ("fluxes", "reduced_costs", "shadow_prices"):
        assert dict(getattr(ours, key)) == pytest.approx(dict(getattr(theirs, key)))


def test_an_integer_half_of_a_flux_is_refused(line):
    line.reactions.AB.forward_variable.type = "integer"
    with pytest.raises(uso_exact.UnsupportedError, match="such as AB"):
        uso_exact.cobra.optimize(line)


def test_reactions_are_chosen_in_every_form_of_cobrapys(line):
    ab = line.reactions.AB
    for chosen in ("AB", ab, 1, ["AB"], [1], (ab,), line.reactions[1:2], iter(["AB"])):
        ranges = uso_exact.cobra.flux_variability_analysis(line, chosen)
        assert list(ranges.index) == ["AB"] and ranges.values.tolist() == [[3, 3, 3, 3]]
    assert uso_exact.cobra.flux_variability_analysis(line, []).empty
    with pytest.raises(KeyError):
        uso_exact.cobra.flux_variability_analysis(line, "A*")


def test_a_stop_keeps_the_ranges_that_are_proved(line, monkeypatch):
    def call_and_stop(*arguments, call=uso_exact._worker.call):
        reply = call(*arguments)
        reply.fields["stopped"], reply.fields["report"]["columns"]["B"] = "the time limit was reached", {}
        return reply

    monkeypatch.setattr(uso_exact._worker, "call", call_and_stop)
    ranges = uso_exact.cobra.flux_variability_analysis(line)
    assert ranges.minimum["AB"] == 3 and ranges.loc["B"].isna().all() and "time limit" in ranges.attrs["stopped"]


def test_a_fraction_beyond_the_optimum_is_refused(model):
    with pytest.raises(uso_exact.InputError, match="infeasible"):
        uso_exact.cobra.flux_variability_analysis(model, "PGI", fraction_of_optimum=1.1)


def test_no_optimum_and_integers(model):
    model.reactions.ATPM.lower_bound = 999
    solution = uso_exact.cobra.optimize(model)
    assert solution.status == "infeasible" and solution.fluxes.isna().all()
    with pytest.raises(uso_exact.InputError, match="infeasible"):
        uso_exact.cobra.flux_variability_analysis(model)
    model.add_cons_vars([model.problem.Variable("switch", type="binary")])
    with pytest.raises(uso_exact.UnsupportedError, match="switch"):
        uso_exact.cobra.optimize(model)


def test_the_keywords_are_cobrapys():
    model = cobra.io.load_model("textbook")
    keywords = dict(reaction_list=model.reactions[:12], fraction_of_optimum=0.9, pfba_factor=1.1, processes=1)
    ours = uso_exact.cobra.flux_variability_analysis(model, **keywords)[["minimum", "maximum"]]
    assert ours.values == pytest.approx(flux_variability_analysis(model, **keywords).values, abs=1e-6)
    assert uso_exact.cobra.optimize(model, "minimize").objective_value == 0
    with pytest.raises(uso_exact.UnsupportedError, match="loopless"):
        uso_exact.cobra.flux_variability_analysis(model, loopless=True)


def test_a_quadratic_objective():
    pytest.importorskip("optlang.hybrid_interface")
    model, raw = cobra.Model("plant"), cobra.Metabolite("raw")
    feed, drain = cobra.Reaction("feed", upper_bound=6), cobra.Reaction("drain", lower_bound=-9)
    model.add_reactions([feed, drain])
    feed.add_metabolites({raw: 1})
    drain.add_metabolites({raw: -3})
    model.solver = "hybrid"
    model.objective = model.problem.Objective(((drain.flux_expression - 1) ** 2 + feed.forward_variable ** 2).expand(),
                                              direction="min")
    assert uso_exact.cobra.optimize(model).exact.x[drain] == Fraction(1, 10)
