"""Which indirect readings can be calibrated on the cores, and how well."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from assessment.codes import en13791
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.evidence.insitu.campaign import Campaign

READING_NAMES = {
    "rebound": tr("rebound"),
    "velocity": tr("pulse velocity"),
}
LEAST_PAIRS = 3
_EXTRAPOLATED_SHARE = 0.1


@dataclass(frozen=True)
class Calibration:
    """How one kind of reading goes with the cores taken at the same places."""

    pairs: int
    """The number of places that have both a reading and a core."""
    places: int
    """The number of places that have a reading."""
    correlation: float
    """Of the logarithms."""


def calibrate(campaign: Campaign) -> tuple[Campaign, dict[str, Calibration]]:
    """The campaign without the readings that cannot be used, or the places that have nothing else."""
    calibrations, warnings = {}, list(campaign.warnings)
    for name, values in campaign.readings.items():
        read = ~np.isnan(values)
        x, y = np.log(values[read & campaign.cored]), np.log(campaign.strengths_mpa[read & campaign.cored])
        varies = len(x) >= LEAST_PAIRS and np.ptp(x) > 0 and np.ptp(y) > 0
        correlation = float(np.corrcoef(x, y)[0, 1]) if varies else 0.0
        if correlation > 0:
            calibrations[name] = Calibration(len(x), int(read.sum()), correlation)
            warnings += _reservations(name, np.log(values[read]), x)
        else:
            warnings.append(_unused(name, len(x)))
    kept = np.any([campaign.cored, *(~np.isnan(campaign.readings[name]) for name in calibrations)], axis=0)
    usable = replace(
        campaign,
        names=tuple(compress(campaign.names, kept)),
        strengths_mpa=campaign.strengths_mpa[kept],
        zones=tuple(compress(campaign.zones, kept)),
        readings={name: campaign.readings[name][kept] for name in calibrations},
        warnings=tuple(warnings),
    )
    return usable, calibrations


def _unused(name: str, pairs: int) -> Text:
    why = (
        phrase("only {n} places have a core too", n=pairs)
        if pairs < LEAST_PAIRS
        else tr("they do not rise with the cores' strength")
    )
    return phrase(
        "The {name} readings were not used, as {why}. Low ones may still mark weak concrete: core there.",
        name=READING_NAMES[name],
        why=why,
    )


def _reservations(name: str, readings: np.ndarray, paired: np.ndarray) -> list[Text]:
    found = []
    if len(paired) < en13791.LEAST_CORES:
        found.append(
            phrase(
                "The {name} readings are calibrated on {n} cores; eight or more are usual.",
                name=READING_NAMES[name],
                n=len(paired),
            )
        )
    if (below := float(np.mean(readings < paired.min()))) > _EXTRAPOLATED_SHARE:
        found.append(
            phrase(
                "{share:.0%} of the {name} readings are below any that has a core, so the calibration is "
                "extrapolated where it matters most. Take a core at the lowest reading.",
                name=READING_NAMES[name],
                share=below,
            )
        )
    return found
