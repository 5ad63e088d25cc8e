"""Nonlinear static analysis of plane frames with plastic hinges, many frames at a time.

Units are kN, m, t and rad, and signs are those of `mechanics.frame`. The hinges' laws are given to it, so it
follows no standard of its own.
"""

from assessment.mechanics.pushover.curves import Curves
from assessment.mechanics.pushover.history import End, HingeRecord, History
from assessment.mechanics.pushover.laws import HingeLaws, Problems
from assessment.mechanics.pushover.modes import natural_modes
from assessment.mechanics.pushover.solver import push
from assessment.mechanics.pushover.structure import GROUND, Force, Stations, Structure
