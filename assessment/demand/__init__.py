"""Action effects: from frames, from given forces and from tables."""

from assessment.building.seismic_codes.hazard_grid import site_hazard
from assessment.demand.analysis import action_effects
from assessment.demand.effects import Demand, Place
