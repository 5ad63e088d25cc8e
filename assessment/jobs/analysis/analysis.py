"""A problem file, solved."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

from assessment.core.errors import InputError, words_of
from assessment.files.toml import FORMAT
from assessment.jobs.analysis.problem_file import load_problem
from reliability import ModelError, Problem, Result, Sensitivity, analyse, sensitivities


@dataclass(frozen=True)
class Analysis:
    """What `analyse_file` finds."""

    problem: Problem
    """The file's variables and limit state."""
    result: Result
    """β and Pf, with their method and status."""
    sensitivities: Mapping[str, Sensitivity]
    """Empty when the method gives no design point."""

    def to_dict(self) -> dict[str, Any]:
        table = {name: row.to_dict() for name, row in self.sensitivities.items()}
        return {"format": FORMAT, "name": self.problem.name, **self.result.to_dict(), "sensitivities": table}


def analyse_file(path: str | PathLike[str], method: str = "auto", **options: Any) -> Analysis:
    """Solve the reliability problem in the file at `path`. Read `result.converged` before the numbers.

    `method` and `options` are those of `reliability.analyse`. Units are those of the file's variables.
    """
    problem = load_problem(path)
    try:
        result = analyse(problem, method, **options)
    except ModelError as error:
        raise InputError(words_of(error)) from None
    return Analysis(problem, result, sensitivities(problem, result) if result.design_points else {})
