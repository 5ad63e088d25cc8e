"""A whole structure as two sets of plane frames, for the methods that take one direction at a time."""

from assessment.analyses.planes.frames import Plane, Planes, planes_of
