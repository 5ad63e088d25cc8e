"""Linear analysis of frames of Timoshenko members in three dimensions, in kN, m and t.

Global z points upwards, and rotations and moments on joints are right-handed. A member's local x runs from
its start to its end, z points to its top face, and y = z × x. Its forces come in the order N, V, M, lateral
V, lateral M and T. N is positive in tension, M with the −z face in tension, and the lateral M with the −y
face in tension. Each V is the slope of its M. T is right-handed about x on a cut that faces the end.
"""

from assessment.mechanics.frame import MechanismError
from assessment.mechanics.space.loads import Loads
from assessment.mechanics.space.model import SpaceFrame, member_axes
from assessment.mechanics.space.solution import Solution
from assessment.mechanics.space.solver import BucklingError, Solver
from assessment.mechanics.space.vibration import Masses, Modes
