"""The plane of strain at which a section fails under a given N, bent about its horizontal axis."""

import math

from assessment.core.arrays import Array
from assessment.mechanics.section.kernel.compiling import entry
from assessment.mechanics.section.kernel.roots import MOST_STEPS, NARROWEST, narrowed, opened
from assessment.mechanics.section.kernel.strain import PURE_COMPRESSION, forces
from assessment.mechanics.section.packing import Layout

_TOLERANCE = 1e-12


@entry
def meet_levels(sections: Array, layout: Layout, demands: Array, found: Array) -> None:
    """`demands` holds N and the moment's sign. Fills `found` with M, the curvature and the neutral axis.

    All three are NaN where the section cannot carry that N.
    """
    for row in range(len(sections)):
        parts, poles, N, sign = sections[row], layout.poles, demands[0, row], demands[1, row]
        tolerance = _TOLERANCE * (parts[poles, 0] - parts[poles, 2])
        # Each end of the bracket: its N less the one that is given, and then the three results.
        before = (parts[poles, 0] - N, parts[poles, 1], 0.0, 0.0)
        after = (parts[poles, 2] - N, parts[poles, 3], 0.0, 1.0)
        share = 0.0
        if not (before[0] >= -tolerance and after[0] <= tolerance):
            share = math.nan
        elif after[0] >= -tolerance:
            share = 1.0
        elif before[0] > tolerance:
            # A first guess, fitted to ordinary sections.
            start = 0.15 + 1.1 * N / parts[poles, 2]
            start = 0.02 if start < 0.02 else start
            search = opened(start, 0.8 * parts[poles, 2], PURE_COMPRESSION)
            for _ in range(MOST_STEPS):
                point = forces(parts, layout, sign, 0.0, search.x)
                here = (point.N - N, point.M, point.curvature, search.x if search.x < 1 else 1.0)
                if abs(here[0]) <= tolerance:
                    before = here
                    break
                before, after = (here, after) if here[0] > 0 else (before, here)
                search = narrowed(search, here[0])
                if search.high - search.low <= NARROWEST:
                    share = before[0] / (before[0] - after[0])
                    break
        for result in range(3):
            found[result, row] = before[result + 1] + share * (after[result + 1] - before[result + 1])
