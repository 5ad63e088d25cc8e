"""`[structure]`: a whole building on a grid in plan, and its joints, members and floors."""

from assessment.building.space.layout import Panel, SpaceJoint, SpaceLayout, SpaceMember, Span
from assessment.building.space.structure import SpaceStructure
