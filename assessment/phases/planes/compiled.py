"""The compiled functions, each imported when it is first called for.

Numba takes a third of a second to import, which a command that finds no β is spared.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from assessment.phases.planes.afar import far_starts as far_starts
    from assessment.phases.planes.differences import fit_planes as fit_planes
    from assessment.phases.planes.differences import place_trials as place_trials
    from assessment.phases.planes.kernel import nearest_failures as nearest_failures
    from assessment.phases.planes.kernel import points_at as points_at
    from assessment.phases.planes.rounds import choose_trials as choose_trials
    from assessment.phases.planes.rounds import renew_planes as renew_planes

_MODULES = {
    "far_starts": "afar",
    "fit_planes": "differences",
    "place_trials": "differences",
    "nearest_failures": "kernel",
    "points_at": "kernel",
    "choose_trials": "rounds",
    "renew_planes": "rounds",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(name)
    globals()[name] = getattr(import_module(f"{__package__}.{_MODULES[name]}"), name)
    return globals()[name]
