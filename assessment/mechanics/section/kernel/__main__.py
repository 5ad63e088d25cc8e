"""`python -m assessment.mechanics.section.kernel` compiles the kernel now, and not in the first run."""

import numpy as np

from assessment.mechanics.section.kernel.levels import meet_levels
from assessment.mechanics.section.kernel.rays import meet_rays
from assessment.mechanics.section.packing import Layout


def compile_all() -> None:
    """Calls each entry with no sections."""
    tables, layout, rows = np.empty((0, 0, 0)), Layout(0, 0, 0, 0, False, 0.0, 0.0, 0.0), np.empty((0, 0))
    meet_rays(tables, layout, np.empty(0, dtype=np.intp), tables, rows, rows)
    meet_levels(tables, layout, rows, rows)


if __name__ == "__main__":
    compile_all()
