"""The part of each action that moves with the building in an earthquake."""

from assessment.building import Building
from assessment.building.earthquake import Earthquake
from assessment.core.arrays import Array
from assessment.demand.structure import Structure
from assessment.demand.survey import surveyed_ratio

_WEIGHTY_KINDS = ("self-weight", "permanent", "water", "earth-pressure", "imposed", "snow")


def seismic_masses(building: Building) -> dict[str, float]:
    """The factor on each action in the seismic weight: the file's `mass_fractions`, or else the code's."""
    return code_masses(building) | (building.earthquake.mass_fractions if building.earthquake else {})


def code_masses(building: Building) -> dict[str, float]:
    """The permanent loads, and the part of each variable one that the site's code counts.

    A surveyed load counts with its measured mean.
    """
    code = (building.earthquake or Earthquake()).code
    return {
        name: code.mass_fraction(action) if action.is_variable else surveyed_ratio(action)
        for name, action in building.actions.items()
        if action.kind in _WEIGHTY_KINDS
    }


def joint_weights_kn(building: Building, structure: Structure, factors: dict[str, float]) -> Array:
    """The seismic weight at each joint. Water or ground that pushes upwards takes no mass away."""
    pressures = [name for name in factors if building.actions[name].kind in ("water", "earth-pressure")]
    weights = structure.weights_kn({name: factors[name] for name in factors if name not in pressures})
    return sum((structure.weights_kn({name: factors[name]}) for name in pressures), weights)
