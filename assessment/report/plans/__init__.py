"""Plans of the floors: what the file describes, and the result of each member."""

from assessment.report.plans.floors import floor_plans as floor_plans
from assessment.report.plans.results import result_plans as result_plans
