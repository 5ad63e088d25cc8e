"""The seismic action: the spectrum, what was tested against the model, and the forces that were used."""

import re

import numpy as np

from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.demand.effects import DirectionDemand, SeismicDemand
from assessment.report import palette, terms
from assessment.report.cells import clause_words
from assessment.report.chapters.earthquake_on_structure import method, on_structure
from assessment.report.document import Annexed, Block, Facts, Figure, Section, Table
from assessment.report.figures import Canvas
from assessment.report.findings import Findings

_LONGEST_PERIOD_S = 3.0
_UNITS = {"_m_s2": " m/s²", "_s": " s", "_g": " g"}
_SUBSCRIPTED = re.compile(r"([A-Za-z])_?([A-Za-z0-9]{1,2})(_star)?")
_GREEK = {"rho": "ρ"}
_MOST_SPECTRA = 2
_DUCTILITY = tr("Ductility factor")
_PERIOD_SOURCES = {
    "formula": tr("the code's formula"),
    "stated": tr("given"),
    "model": tr("the model's"),
    "plateau": tr("end of the plateau"),
}
_SHEAR_SOURCES = {
    "weight": tr("weight or share"),
    "stiffness": tr("stiffness"),
    "modes": tr("modes"),
}


def earthquake(findings: Findings) -> list[Block]:
    seismic = findings.demand.seismic
    facts: list[Block] = []
    details: list[Block] = []
    drawn: set[float | None] = set()
    for action, demand in seismic.items():
        structure = demand.structure if action == next(iter(seismic)) else None
        facts.append(
            Facts([(terms.ACTION, action), *_facts(demand), *(method(structure) if structure else [])])
        )
        if demand.spectrum is not None and demand.period_s not in drawn and len(drawn) < _MOST_SPECTRA:
            drawn.add(demand.period_s)
            details.append(_spectrum(demand))
        if demand.directions and action == next(iter(seismic)):
            details += [_directions(demand), *_modes(demand)]
        details += [*(on_structure(structure) if structure else []), *_forces(action, demand)]
    title = tr("Seismic action")
    return [Section(title, [*facts, Annexed("analysis", title, details)])] if facts else []


def _facts(demand: SeismicDemand) -> list[tuple[Words, Words]]:
    pairs: list[tuple[Words, Words]] = []
    if demand.spectrum is not None:
        values = join([_parameter(*entry) for entry in demand.spectrum.parameters().items()], "; ")
        spectrum = formula("{clause}: {values}", clause=clause_words(demand.spectrum.clause), values=values)
        pairs.append((tr("Spectrum"), spectrum))
    pairs += [
        (
            tr("Return period"),
            phrase("{years:.0f} years", years=demand.design_return_period_years),
        ),
        (
            _DUCTILITY if demand.q_symbol == "μ" else tr("Behaviour factor"),
            phrase(
                "{q} = {ductile:g} in ductile bending; {q} = {brittle:g} in shear and other brittle failures",
                q=demand.q_symbol,
                ductile=demand.q_ductile,
                brittle=demand.q_brittle,
            ),
        ),
    ]
    if periods := [
        phrase("{period:.3f} s along {direction}", period=period, direction=name)
        for name, period in _periods(demand).items()
    ]:
        pairs.append((tr("Fundamental period"), join(periods, "; ")))
    elif demand.period_s is not None:
        pairs.append((tr("Fundamental period"), formula("T~1~ = {T:.3f} s", T=demand.period_s)))
    if demand.mass_fractions:
        parts = (
            formula("{part:.3g} × {name}", part=part, name=name)
            for name, part in demand.mass_fractions.items()
            if part
        )
        pairs.append((tr("Loads that count as mass"), join(parts, " + ")))
    if demand.forces_kn is not None and demand.weights_kn is not None:
        shear = phrase(
            "{shear:,.1f} kN, for a seismic weight of {weight:,.1f} kN and λ = {factor:.2f}",
            shear=float(demand.forces_kn.sum()),
            weight=float(demand.weights_kn.sum()),
            factor=demand.mass_factor,
        )
        pairs.append((tr("Base shear of the building"), shear))
    return pairs


def _periods(demand: SeismicDemand) -> dict[str, float]:
    """That of each direction, in s. Empty where only one direction is shaken."""
    directions = demand.directions if demand.structure is None else demand.structure.directions
    periods = {name: each.period_s for name, each in directions.items() if each.period_s is not None}
    return periods if len(periods) > 1 else {}


def _parameter(key: str, value: float) -> Text:
    """`TC_s` is written T with the subscript C, and the unit s."""
    suffix = next((suffix for suffix in _UNITS if key.endswith(suffix)), "")
    name = key.removesuffix(suffix)
    symbol: Words = name.replace("_", " ")
    if name in _GREEK:
        symbol = _GREEK[name]
    elif match := _SUBSCRIPTED.fullmatch(name):
        symbol = formula(
            "{letter}~{index}~{star}", letter=match[1], index=match[2], star="*" if match[3] else ""
        )
    unit = _UNITS.get(suffix, "").replace(" ", "\u00a0")
    return formula("{symbol}\u00a0=\u00a0{value:.4g}{unit}", symbol=symbol, value=value, unit=unit)


def _spectrum(demand: SeismicDemand) -> Figure:
    spectrum, period = demand.spectrum, demand.period_s
    assert spectrum is not None
    along = _periods(demand)
    marked = [
        (phrase("period along {direction}, {T:.2f} s", direction=name, T=each), each)
        for name, each in along.items()
    ]
    if not marked and period is not None:
        marked.append((phrase("period of the building, {T:.2f} s", T=period), period))

    def draw(canvas: Canvas) -> None:
        longest = max([_LONGEST_PERIOD_S, *(1.3 * each for _, each in marked)])
        periods = np.union1d(np.linspace(0, longest, 301), [spectrum.corner_period_s])
        axes = canvas.axes(tr("Period (s)"), tr("Acceleration (m/s²)"))
        elastic = canvas.say(tr("elastic"))
        axes.plot(
            periods,
            spectrum.elastic(periods),
            color=palette.MUTED,
            linestyle="--",
            linewidth=1,
            label=elastic,
        )
        for q, colour in {demand.q_brittle: palette.AMBER, demand.q_ductile: palette.BLUE}.items():
            label = phrase("design, {name} = {q:g}", name=demand.q_symbol, q=q)
            if period is not None:
                value = float(spectrum.design(period, q))
                axes.plot(period, value, "o", color=colour)
                label = formula("{label}: {value:.2f} m/s²", label=label, value=value)
            axes.plot(periods, spectrum.design(periods, q), color=colour, label=canvas.say(label))
        for (label, each), dashes in zip(marked, (":", "-."), strict=False):
            axes.axvline(each, color=palette.INK, linestyle=dashes, linewidth=0.9, label=canvas.say(label))
        axes.set(xlim=(0, longest), ylim=(0, None))
        axes.legend(loc="upper right", frameon=True, framealpha=1, edgecolor="none")

    caption = phrase("Horizontal response spectra ({clause}).", clause=clause_words(spectrum.clause))
    if along:
        caption = join([caption, tr("The dots are at the period with the greater acceleration.")], " ")
    return Figure(caption, draw, width_cm=14, height_cm=5.8)


def _directions(demand: SeismicDemand) -> Table:
    """What the frames of each direction were shaken with, beside what the file and the model give."""
    each = list(demand.directions.values())
    rows: list[list[Words]] = [
        [tr("Storeys that count"), *(number(one.storeys, "d") for one in each)],
        [
            tr("Weight of the frames' own loads (kN)"),
            *(number(one.carried_kn, ",.1f") for one in each),
        ],
        [
            tr("Weight that they brace (kN)"),
            *(number(one.weight_kn, ",.1f") for one in each),
        ],
        [
            tr("Period given, or by the code's formula (s)"),
            *(number(one.untested_period_s, ".3f") for one in each),
        ],
        [
            tr("Period of the model (s)"),
            *(number(one.model_period_s, ".3f") for one in each),
        ],
    ]
    if demand.spectrum is not None:
        rows += [
            [tr("Period used (s)"), *map(_period_used, each)],
            ["λ", *(number(one.mass_factor) for one in each)],
            [
                tr("Base shear of the lateral forces (kN)"),
                *(number(one.base_shear_kn, ",.1f") for one in each),
            ],
        ]
    notes: list[Words] = [tr("The period used is the least favourable between the other two.")] * (
        demand.spectrum is not None
    )
    notes += [
        phrase(
            "The modes count along {direction}, since {reasons}.",
            direction=direction,
            reasons=join(one.modal_reasons, "; "),
        )
        for direction, one in demand.directions.items()
        if one.modal_reasons
    ]
    header: list[Words] = ["", *(phrase("Along {d}", d=key) for key in demand.directions)]
    caption = tr("The frames of each direction, with their floors tied.")
    return Table(caption, header, rows, note=join(notes, " "))


def _period_used(direction: DirectionDemand) -> Text:
    return formula(
        "{T:.3f} ({source})", T=direction.period_s, source=_PERIOD_SOURCES[direction.period_source]
    )


def _modes(demand: SeismicDemand) -> list[Block]:
    rows: list[list[Words]] = [
        [direction, number(mode, "d"), number(period, ".3f"), number(mass, ".1%")]
        for direction, one in demand.directions.items()
        if one.modal_reasons
        for mode, (period, mass) in enumerate(
            zip(one.periods_s.tolist(), one.modal_masses.tolist(), strict=True), 1
        )
    ]
    header: list[Words] = [
        tr("Direction"),
        tr("Mode"),
        tr("Period (s)"),
        tr("Mass moved"),
    ]
    caption = tr("The first modes of vibration.")
    note = tr("The storey shears of all the modes are joined by the complete quadratic combination.")
    return [Table(caption, header, rows, note=note)] if rows else []


def _forces(action: str, demand: SeismicDemand) -> list[Block]:
    rows: list[list[Words]] = [
        [
            frame.frame,
            number(level + 1, "d"),
            number(float(frame.elevations_m[level])),
            number(float(frame.weights_kn[level]), ",.1f"),
            number(float(frame.forces_kn[level]), ",.1f"),
            number(float(frame.forces_kn[level:].sum()), ",.1f"),
            _SHEAR_SOURCES[frame.sources[level]] if frame.computed else tr("given"),
            number(float(frame.drift_sensitivity[level]), ".3f"),
        ]
        for frame in demand.frames.values()
        for level in reversed(range(len(frame.forces_kn)))
    ]
    notes: list[Words] = [
        tr("θ measures the second-order effects of the storey below, with cracked members.")
    ]
    if any(frame.computed for frame in demand.frames.values()):
        notes.append(
            tr(
                "Each shear is the greatest of those by weight or share, by stiffness and, where they count, "
                "by the modes. It includes the frame's factor for torsion."
            )
        )
    if not all(frame.computed for frame in demand.frames.values()):
        notes.append(tr("The engineer gives the seismic forces."))
    if (most := max((frame.amplification for frame in demand.frames.values()), default=1.0)) > 1:
        notes.append(phrase("The effects are amplified by 1/(1 − θ), up to {most:.2f}.", most=most))
    caption = phrase(
        "Lateral forces of '{action}', for {name} = {q:g}. They act in both senses.",
        action=action,
        name=demand.q_symbol,
        q=demand.q_ductile,
    )
    header: list[Words] = [
        terms.FRAME,
        tr("Level"),
        tr("Elevation (m)"),
        tr("Weight (kN)"),
        tr("Force (kN)"),
        tr("Shear (kN)"),
        tr("Set by"),
        "θ",
    ]
    return [Table(caption, header, rows, note=join(notes, " "), limit=30)] if rows else []
