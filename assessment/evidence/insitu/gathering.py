"""A material's `tests`, in whichever form they were given, as one campaign."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from assessment.building.specimens import MAX_RESULTS, Tests
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.evidence.insitu.campaign import Campaign, join_campaigns
from assessment.evidence.insitu.corrections import CAVEATS, core_factors
from assessment.evidence.insitu.lab_files import read_lab_file
from assessment.evidence.insitu.ranges import doubt_about


def gather(tests: Tests, kind: str) -> Campaign:
    if kind != "concrete" and (tests.correction != "none" or tests.indirect):
        raise InputError(tr("core corrections and indirect readings are for concrete only"), "tests")
    if len({file.resolve() for file in tests.file}) < len(tests.file):
        raise InputError(tr("a file is named twice, so its results would count twice"), "tests")
    if len(tests.file) > 1 and tests.exclude:
        raise InputError(
            tr("serves one file only; with several, remove the row from its file"), "tests.exclude"
        )
    by_zone = tests.zones_mpa or ({"": tests.results_mpa} if tests.results_mpa else {})
    campaign = join_campaigns(
        [read_lab_file(file, tests, kind) for file in tests.file]
        + [listed_results(results, zone, tests, kind) for zone, results in by_zone.items()]
    )
    if len(campaign.names) > MAX_RESULTS:
        cause = phrase(
            "there are {count:,} places; the limit is {limit:,}", count=len(campaign.names), limit=MAX_RESULTS
        )
        raise InputError(cause, "tests")
    for reading in tests.indirect or ():
        if reading not in campaign.readings:
            cause = phrase("no column holds the {reading} that `indirect` asks for", reading=reading)
            raise InputError(cause, file=tests.file[0])
    if tests.correction == "none":
        return campaign
    return replace(campaign, warnings=(*campaign.warnings, CAVEATS[tests.correction]))


def listed_results(results_mpa: Sequence[float], zone: str, tests: Tests, kind: str) -> Campaign:
    """Results given as numbers. They are named by their position."""
    strengths, count = np.array(results_mpa, dtype=float), len(results_mpa)

    def error(index: int | None, cause: Text) -> InputError:
        place = f"tests.zones_mpa.{zone}" if zone else "tests"
        return InputError(cause, place if index is None else f"{place}[{index + 1}]")

    if doubt := doubt_about(strengths, kind, "MPa"):
        raise error(*doubt)
    factors = np.ones(count)
    if tests.correction != "none":
        sizes = np.full(count, tests.diameter_mm or np.nan), np.full(count, tests.length_mm or np.nan)
        factors = core_factors(tests, strengths, sizes, [tests.moisture] * count, error, can_exclude=False)
    return Campaign(
        names=tuple(f"{zone} #{number}".strip() for number in range(1, count + 1)),
        strengths_mpa=strengths * factors,
        zones=(zone,) * count,
        corrections=() if tests.correction == "none" else tuple(factors.tolist()),
        least_diameter_mm=tests.diameter_mm,
    )
