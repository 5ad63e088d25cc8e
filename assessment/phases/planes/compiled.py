"""The compiled functions, each imported when it is first called for.

Numba takes a third of a second to import, which a command that finds no β is spared.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from assessment.phases.planes.afar import far_starts
    from assessment.phases.planes.differences import fit_planes, place_trials
    from assessment.phases.planes.kernel import nearest_failures, points_at
    from assessment.phases.planes.rounds import choose_trials, renew_planes

__all__ = [
    "choose_trials",
    "far_starts",
    "fit_planes",
    "nearest_failures",
    "place_trials",
    "points_at",
    "renew_planes",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(name)
    modules = [import_module(f"{__package__}.{each}") for each in ("afar", "differences", "kernel", "rounds")]
    globals()[name] = next(getattr(each, name) for each in modules if hasattr(each, name))
    return globals()[name]
