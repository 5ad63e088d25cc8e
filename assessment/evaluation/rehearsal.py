"""The steps of an assessment that can refuse a file which is valid in itself, without the slow ones."""

from assessment.building import Building
from assessment.demand import Demand
from assessment.evaluation.analyses import ANALYSES, Setting
from assessment.evidence.basis import Basis


def rehearse_parts(loaded: Building, basis: Basis, demand: Demand) -> None:
    """Run the analyses that the file asks for, all but the slow ones.

    `loaded` still has its retrofit as a layer. An analysis that reaches no result is no fault of the file.
    """
    setting = Setting(loaded, basis, demand)
    for analysis in ANALYSES:
        if not analysis.is_slow and (outcome := analysis.run(setting)) is not None:
            setting.results[analysis.key] = outcome
