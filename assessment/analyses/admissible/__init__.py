"""The admissible imposed load of each floor, in kN/m² (DB-SE D.8.2)."""

from assessment.analyses.admissible.floors import check_uses
from assessment.analyses.admissible.procedure import admissible_loads
from assessment.analyses.admissible.results import AdmissibleLoad, Limit, OtherUse
