"""The earthquake on a whole structure: its regularity, its modes, and each storey's shear, drift and θ."""

import numpy as np

from assessment.core.text import Text, Words
from assessment.core.wording import capitalised, formula, join, names, number, phrase, tr
from assessment.demand.shaken_structure import ShakenDirection, ShakenStructure
from assessment.report.document import Block, Table

_METHODS = {
    "modal": tr("Response spectrum, with the complete quadratic combination of the modes"),
    "lateral-forces": tr("Lateral forces"),
}
_FIRST_MODES, _SIGNIFICANT = 6, 0.05


def method(found: ShakenStructure) -> list[tuple[Words, Words]]:
    return [
        (tr("Method"), _METHODS[found.method]),
        (tr("Seismic weight"), formula("{weight:,.1f} kN", weight=float(found.weights_kn.sum()))),
        (tr("Regular in height"), _in_height(found)),
        (tr("Regular in plan"), _regularity(found.irregular_in_plan)),
        (tr("Accidental eccentricity"), number(found.accidental_eccentricity, ".1%")),
    ]


def on_structure(found: ShakenStructure) -> list[Block]:
    storeys = [_storeys(found, name, each) for name, each in found.directions.items()]
    return [_modes(found), *storeys]


def _in_height(found: ShakenStructure) -> Text:
    if found.irregular_in_height or not found.open_storeys:
        return _regularity(found.irregular_in_height)
    return phrase(
        "Only without its walls: storey {storeys} is open under an infilled one",
        storeys=names(map(str, found.open_storeys)),
    )


def _regularity(reasons: tuple[Text, ...]) -> Text:
    return phrase("No: {reasons}", reasons=join(reasons, "; ")) if reasons else capitalised(tr("yes"))


def _modes(found: ShakenStructure) -> Table:
    masses = np.array([each.modal_masses for each in found.directions.values()]).T
    shown = np.flatnonzero((np.arange(len(masses)) < _FIRST_MODES) | (masses > _SIGNIFICANT).any(axis=1))
    rows: list[list[Words]] = [
        [
            number(mode + 1, "d"),
            number(float(found.periods_s[mode]), ".3f"),
            *(number(part, ".1%") for part in masses[mode].tolist()),
        ]
        for mode in shown.tolist()
    ]
    rows.append(
        [
            phrase("All {count}", count=len(masses)),
            "",
            *(number(each, ".1%") for each in masses.sum(axis=0).tolist()),
        ]
    )
    header: list[Words] = [tr("Mode"), tr("Period (s)")]
    header += [phrase("Mass moved along {direction}", direction=name) for name in found.directions]
    return Table(
        tr("The first modes of vibration, and any other that moves over 5% of the mass."), header, rows
    )


def _storeys(found: ShakenStructure, name: str, own: ShakenDirection) -> Table:
    columns = (
        found.elevations_m,
        found.weights_kn,
        own.shears_kn,
        own.torques_knm,
        100 * own.drifts,
        own.drift_sensitivity,
    )
    formats = (".2f", ",.1f", ",.1f", ",.1f", ".2f", ".3f")
    rows: list[list[Words]] = [
        [
            number(level + 1, "d"),
            *(number(float(each[level]), spec) for each, spec in zip(columns, formats, strict=True)),
        ]
        for level in reversed(range(len(found.elevations_m)))
    ]
    header: list[Words] = [
        tr("Level"),
        tr("Elevation (m)"),
        tr("Weight (kN)"),
        tr("Shear (kN)"),
        tr("Accidental torque (kN·m)"),
        tr("Drift (%)"),
        "θ",
    ]
    notes: list[Words] = [
        tr("The drift is the true one of the worst column, with the accidental torsion."),
        tr("θ measures the second-order effects of the storey below, with cracked members."),
    ]
    if own.amplification > 1:
        notes.append(
            phrase("The effects are amplified by 1/(1 − θ), up to {most:.2f}.", most=own.amplification)
        )
    caption = phrase("The earthquake along {direction}, with the factor for ductile bending.", direction=name)
    return Table(caption, header, rows, note=join(notes, " "), limit=30)
