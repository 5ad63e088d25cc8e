"""Pad footings: the pressure on the ground, uplift, sliding and overturning (CTE DB-SE-C)."""

from assessment.analyses.footings.checks import check_footings
from assessment.analyses.footings.results import FootingCheck, FootingsResult
