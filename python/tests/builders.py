"""States one Model in each modelling library, and solves it there with a floating-point solver."""

import json
from pathlib import Path

import numpy as np

import uso_exact

CASES = Path(__file__).parents[2] / "testdata" / "cases" / "random.jsonl"


class Data:
    """A model file as dense floats. With `flip` it is first replaced by one with the opposite sense and objective."""

    def __init__(self, path, flip):
        self.path, model = path, uso_exact.read_model(path)
        if flip:
            model.maximize, model.constant = not model.maximize, -model.constant
            for k, j in enumerate(model.column_names):
                model.set_cost(j, -model.cost(j))
                for i in model.column_names[:k + 1]:
                    model.set_quadratic(i, j, -model.quadratic(i, j))
            self.path = path.with_suffix(".json")
            uso_exact.write_model(model, self.path)
        self.columns, self.rows, self.maximize = model.column_names, model.row_names, model.maximize
        self.constant = float(model.constant)
        self.c = np.array([model.cost(j) for j in self.columns], float)
        self.A = np.array([[model.coefficient(i, j) for j in self.columns] for i in self.rows], float)
        self.A = self.A.reshape(-1, len(self.c))
        self.Q = np.array([[model.quadratic(i, j) for j in self.columns] for i in self.columns], float)
        self.bounds = [tuple(None if b is None else float(b) for b in model.bounds(j)) for j in self.columns]
        self.sides = [tuple(None if b is None else float(b) for b in model.row_bounds(i)) for i in self.rows]

    def relations(self):
        """Yield a name, coefficients, a relation and a number for each side of each row."""
        for name, a, (lower, upper) in zip(self.rows, self.A.tolist(), self.sides):
            if lower is not None and lower == upper:
                yield name, a, "==", lower
                continue
            yield from [(f"{name}_{end}", a, sign, b) for end, sign, b in (("min", ">=", lower), ("max", "<=", upper))
                        if b is not None]

    def objective(self, x):
        linear = sum(c * v for c, v in zip(self.c.tolist(), x))
        return linear + sum(float(self.Q[i, j]) / 2 * x[i] * x[j] for i, j in zip(*self.Q.nonzero()))


def cases(folder):
    for k, line in enumerate(CASES.read_text().splitlines()):
        case = json.loads(line)
        (folder / f"{case['name']}.mps").write_text(case["mps"])
        yield Data(folder / f"{case['name']}.mps", flip=k % 2)


def relate(left, sign, right):
    return left == right if sign == "==" else left >= right if sign == ">=" else left <= right


def infinite(pairs):
    return (np.array([-np.inf if pair[0] is None else pair[0] for pair in pairs]),
            np.array([np.inf if pair[1] is None else pair[1] for pair in pairs]))


def in_cvxpy(data):
    import cvxpy
    x = cvxpy.Variable(len(data.c), name="x", bounds=list(infinite(data.bounds)))
    sign = -1 if data.maximize else 1
    curved = sign * cvxpy.quad_form(x, cvxpy.psd_wrap(sign * data.Q / 2)) if data.Q.any() else 0
    objective = (cvxpy.Maximize if data.maximize else cvxpy.Minimize)(data.c @ x + curved + data.constant)
    return cvxpy.Problem(objective, [relate(np.array(a) @ x, sign, b) for _, a, sign, b in data.relations()])


def in_pyomo(data):
    import pyomo.environ as pyo
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(len(data.c)), bounds=dict(enumerate(data.bounds)))
    x = list(model.x.values())
    model.goal = pyo.Objective(expr=data.objective(x) + data.constant,
                               sense=pyo.maximize if data.maximize else pyo.minimize)
    model.rows = pyo.Constraint(range(len(data.rows)), rule=lambda _, i: (
        data.sides[i][0], pyo.quicksum(a * v for a, v in zip(data.A[i].tolist(), x) if a) + 0 * x[0], data.sides[i][1]))
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def in_highspy(data):
    import highspy
    highs = highspy.Highs()
    highs.silent()
    highs.addVars(len(data.c), *infinite(data.bounds))
    highs.changeColsCost(len(data.c), np.arange(len(data.c)), data.c)
    highs.changeObjectiveOffset(data.constant)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if data.maximize else highspy.ObjSense.kMinimize)
    for a, lower, upper in zip(data.A, *infinite(data.sides)):
        highs.addRow(lower, upper, np.count_nonzero(a), a.nonzero()[0], a[a != 0])
    if data.Q.any():
        j, i = np.triu(data.Q).nonzero()
        highs.passHessian(len(data.c), len(i), 1, np.searchsorted(j, np.arange(len(data.c))), i, data.Q[i, j])
    return highs


def in_linopy(data):
    import linopy
    import pandas
    model, axis = linopy.Model(), pandas.Index(data.columns, name="j")
    x = model.add_variables(*(pandas.Series(side, axis) for side in infinite(data.bounds)), name="x")
    one = model.add_variables(1, 1, name="one")  # linopy has no constant, and drops a constraint without terms
    for name, a, sign, b in data.relations():
        model.add_constraints((x * pandas.Series(a, axis)).sum() + one, sign, b + 1, name=name)
    objective = (x * pandas.Series(data.c, axis)).sum() + data.constant * one
    for i in data.Q.any(axis=1).nonzero()[0]:
        objective = (x * pandas.Series(data.Q[i] / 2, axis)).sum() * x.isel(j=i, drop=True) + objective
    model.add_objective(objective, sense="max" if data.maximize else "min")
    return model


def in_pulp(data):
    import pulp
    if data.Q.any():
        return None
    problem = pulp.LpProblem("case", pulp.LpMaximize if data.maximize else pulp.LpMinimize)
    x = [pulp.LpVariable(name, *pair) for name, pair in zip(data.columns, data.bounds)]
    problem += pulp.LpAffineExpression(zip(x, data.c.tolist()), constant=data.constant)
    for name, a, sign, b in data.relations():
        problem += relate(pulp.LpAffineExpression(zip(x, a)), sign, b), name
    return problem


def in_cobra(data):
    import cobra
    if data.Q.any():
        return None  # the solver that COBRApy comes with has no quadratic objective
    model = cobra.Model("case")
    lower, upper = (side.tolist() for side in infinite(data.bounds))
    model.add_reactions([cobra.Reaction(name, "", "", *pair) for name, *pair in zip(data.columns, lower, upper)])
    x, one = [reaction.flux_expression for reaction in model.reactions], model.problem.Variable("one", lb=1, ub=1)
    rows = [model.problem.Constraint(sum(a * v for a, v in zip(row, x)) + 0 * one, lb=lower, ub=upper, name=name)
            for name, row, (lower, upper) in zip(data.rows, data.A.tolist(), data.sides)]
    model.add_cons_vars([one, *rows])
    model.objective = model.problem.Objective(data.objective(x) + data.constant * one,
                                              direction="max" if data.maximize else "min")
    return model


BUILDERS = {"cvxpy": in_cvxpy, "pyomo": in_pyomo, "highspy": in_highspy, "linopy": in_linopy, "pulp": in_pulp,
            "cobra": in_cobra}
