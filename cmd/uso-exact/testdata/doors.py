"""The Python column of doors_test.go: gives each folder's files to every operation, and prints what comes back."""

import json
import os
import sys
import warnings

import uso_exact


def of_solution(solution):
    """Return a solution under the keys of `solve --json`, which lists a ray and a shift without their zeros."""
    fields = {"status": solution.status, "proves": solution.proved, "fallbacks": solution.fallbacks}
    if solution.objective is not None:
        fields["objective"] = solution.objective
    for key in ("x", "duals", "reduced_costs", "activities", "ray", "row_shift"):
        values = {name: v for name, v in (getattr(solution, key) or {}).items() if v or key not in ("ray", "row_shift")}
        if values:
            fields[key] = values
    return fields


def solve():
    solution = uso_exact.solve("model.mps")
    return of_solution(solution), repr(solution)


def repair(**options):
    report = uso_exact.repair("model.mps", **options)
    return {"repaired": report.repaired, "repair": report.repair, **of_solution(report.solution)}, repr(report)


def convert():
    uso_exact.write_model(uso_exact.read_model("model.mps"), "python.lp")
    with open("python.lp") as file:
        return None, file.read()


def reported(report):
    return {key: value for key, value in report.items() if key != "conflict_model"}, repr(report)


OPERATIONS = {
    "solve": solve,
    "repair": repair,
    "repair by the sum": lambda: repair(norm="sum", bounds=True, weights={"*": 2}),
    "verify": lambda: reported(uso_exact.verify("model.mps", "true.json")),
    "verify a false certificate": lambda: reported(uso_exact.verify("model.mps", "false.json")),
    "check": lambda: reported(uso_exact.check("model.mps", "answer.json")),
    "check the origin": lambda: reported(uso_exact.check("model.mps", "origin.txt")),
    "inspect": lambda: reported(uso_exact.inspect("model.mps")),
    "sensitivity": lambda: reported(uso_exact.sensitivity("model.mps")),
    "optima": lambda: (reported(uso_exact.optima("model.mps", limit=5))[0], ""),
    "optimal duals": lambda: (reported(uso_exact.optima("model.mps", duals=True))[0], ""),
    "curve": lambda: reported(uso_exact.curve("model.mps", cost={"*": "1/2"})),
    "convert": convert,
}


def outcome(operation):
    try:
        fields, text = operation()
    except uso_exact.InputError as error:
        return {"error": str(error).partition("\nIn Python,")[0]}
    return {"fields": fields, "text": text.rstrip()}


warnings.simplefilter("ignore", uso_exact.ModelWarning)  # the reports have them
outcomes = {}
for folder in sys.argv[1:]:
    os.chdir(folder)
    outcomes[folder] = {name: outcome(operation) for name, operation in OPERATIONS.items()}
json.dump(outcomes, sys.stdout, default=str)
