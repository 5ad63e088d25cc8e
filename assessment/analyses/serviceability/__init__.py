"""Deflection, drift and vibration, with the updated loads and materials (DB-SE 4.3 and D.5.3)."""

from assessment.analyses.serviceability.checks import check_serviceability, worst_deflection
from assessment.analyses.serviceability.results import ServiceabilityResult
