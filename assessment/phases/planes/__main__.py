"""`python -m assessment.phases.planes` compiles this kernel and the sections' now, and not in the first
run."""

import numpy as np

from assessment.mechanics.section.kernel.__main__ import compile_all
from assessment.phases.planes.kernel import nearest_failures, points_at
from assessment.phases.planes.layout import Found, Loading, Variables


def compile_planes() -> None:
    """Calls each entry with no problems."""
    numbers, table, tables = np.empty(0), np.empty((12, 0)), np.empty((0, 0, 0))
    positions, positions_by_row = np.empty(0, dtype=np.intp), np.empty((0, 0), dtype=np.intp)
    variables = Variables(table, positions_by_row, positions, positions_by_row, 0, 0)
    loading = Loading(positions, table, tables, table)
    nearest_failures(
        variables, loading, positions, tables, numbers, Found(numbers, table, table, table, table), table
    )
    points_at(variables, loading, positions, table, table, table)


if __name__ == "__main__":
    compile_all()
    compile_planes()
