"""The solver in Pyomo's newer interface, pyomo.contrib.solver."""

from __future__ import annotations

import datetime
import time
from collections.abc import Sequence
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core.staleflag import StaleFlagManager

from . import _adapt
from ._numbers import rounded
from ._pyomo_model import Solved, solve_model, version

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied, "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded, "unknown": TerminationCondition.maxTimeLimit,
}


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(self, model: Any, solved: Solved):
        self._pyomo_model, self._solved = model, solved

    def get_number_of_solutions(self) -> int:
        return int(self._solved.solution.status == "optimal")

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> ComponentMap:
        return self._values("x", self._solved.variables, vars_to_load, util.NoSolutionError)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        return dict(self._values("duals", self._solved.constraints, cons_to_load, util.NoDualsError).items())

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> ComponentMap:
        return self._values("reduced_costs", self._solved.variables, vars_to_load, util.NoReducedCostsError)

    def _values(self, key: str, members: list[Any], wanted: Sequence[Any] | None,
                lack: type[Exception]) -> ComponentMap:
        if not self.get_number_of_solutions():
            raise lack()
        values = ComponentMap(zip(members, self._solved.floats(key)))
        return values if wanted is None else ComponentMap((m, values[m]) for m in wanted if m in values)


class Solver(SolverBase):  # type: ignore[misc]
    """Its `solver_options` are prove, method, floats, repair and memory_limit. It starts from the last solution."""

    CONFIG = SolverConfig()

    def available(self) -> Availability:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return version()

    def solve(self, model: Any, **keywords: Any) -> Results:
        results, began = Results(), time.perf_counter()
        results.timing_info.start_timestamp = datetime.datetime.now(datetime.timezone.utc)
        config = self.config(value=keywords, preserve_implicit=True)
        settings = _adapt.Settings(time_limit=config.time_limit).updated(config.solver_options.value())
        solved = solve_model(model, settings, warm_start=True, show=False, keyword="solver_options")
        solution = solved.solution
        StaleFlagManager.mark_all_as_stale()
        results.solver_name, results.solver_version, results.solver_config = self.name, version(), config
        results.solver_log, results.solution_loader = f"{solution!r}\n", _Loader(model, solved)
        for stream in config.tee:
            stream.write(results.solver_log)
        results.termination_condition = _CONDITIONS[solution.status]
        if solution.objective is not None:
            results.solution_status = SolutionStatus.optimal
        if solution.objective is not None and solved.objective is not None:
            results.incumbent_objective = results.objective_bound = rounded(solution.objective)
        results.timing_info.wall_time = time.perf_counter() - began
        if solution.objective is None and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            results.solution_loader.load_solution()
        return results


SolverFactory.register("uso_exact", doc="Exact, proved answers to LPs and convex QPs")(Solver)
