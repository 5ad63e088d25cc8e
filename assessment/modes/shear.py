"""The mode `shear`: V over the resistance at the N that goes with it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from assessment.building.evaluation import Evaluation
from assessment.building.sections import Section
from assessment.codes import ehe08
from assessment.codes.en1992.shear import LEAST_SHARE_OF_STIRRUPS, Inclined
from assessment.codes.shear_rules import ShearRule, Web
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.wording import tr
from assessment.core.working import given, step
from assessment.demand.effects import Place
from assessment.evidence.changes import Changes
from assessment.modes import notes, webs
from assessment.modes.mode import FailureMode
from assessment.modes.resistance import Resistance
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues, Table, choose

_CODE_GAMMA_S = 1.15
_NO_STIRRUPS, _OTHER_RULES = "theta_R_shear_no_stirrups", "theta_R_shear_other_rules"
_SYMBOLS = {
    "fck": "f~ck~",
    "gamma_c": "γ~c~",
    "b": "b~w~",
    "d": "d",
    "As": "A~sl~",
    "ties": "(A~sw~·f~ywd~/s)",
    "sigma": "σ~cp~",
    "sigma_on_concrete": "σ′~cd~",
    "V": "|V~Ed~|",
}


class Shear(Resistance):
    def __init__(
        self, stack: Stack, section_of_row: Indices, places: Sequence[Place], rule: ShearRule
    ) -> None:
        super().__init__(stack, section_of_row)
        self._rule, self.clause = rule, rule.clause
        self._leans_against = np.array(
            [[sign in place.gravity_shear_signs for place in places] for sign in (1, -1)]
        )
        self._has_inclined_bars = any(section.inclined_bars for section in stack.sections)
        self.not_checked = notes.of_shear(stack.sections)

    def models(self, rows: Indices, usual: str) -> list[str]:
        if not self._rule.is_of_the_eurocode:
            return [_OTHER_RULES] * len(rows)
        by_section = [
            usual
            if each.stirrups or each.original.stirrups or each.inclined_bars or each.angles
            else _NO_STIRRUPS
            for each in self._stack.sections
        ]
        return [by_section[number] for number in self._section_of_row[rows].tolist()]

    def resistance(
        self, rows: Indices, batch: SectionValues, N: Array, V: Array, M: Array, *, lateral: bool
    ) -> Array:
        """In N, before a jacket's monolithic factor. M says which face is in tension."""
        web, has_bars = self._web(rows, batch, N, V, lateral=lateral)
        by_face = self._rule.resistance(web) * has_bars.any(axis=0)
        weaker = np.where(has_bars > 0, by_face, by_face.max(axis=0)).min(axis=0)
        return _near_no_moment(np.where(M > 0, by_face[0], by_face[1]), weaker, V, M, web.d[0])

    def _web(
        self, rows: Indices, batch: SectionValues, N: Array, V: Array, *, lateral: bool
    ) -> tuple[Web, Array]:
        """The web with the bottom and then the top face in tension, and whether each face has bars."""
        chords, ties = self._lateral_tables if lateral else self._tables
        width, d, As, has_bars = chords.draw(batch)
        area, fck, fcd = self._stack.concrete_of(batch)
        tie_area, which = ties.draw(batch)
        tie_force = np.maximum((tie_area * choose(self._tie_stresses(batch), which)).sum(axis=0), 0)
        weakest = np.min([batch.design(name) for name in self._stack.steels] or [0 * N], axis=0)
        As, sigma = np.maximum(As, 0), -N / area
        on_concrete = sigma - As[::-1] * np.minimum(weakest, ehe08.GREATEST_STIRRUP_STRESS_MPA) / area
        web = Web(
            fck=fck,
            gamma_c=fck / fcd,
            b=width,
            d=np.maximum(d, 1),
            As=As,
            ties=tie_force,
            inclined=() if lateral else self._inclined(rows, batch, V, tie_force),
            sigma=sigma,
            sigma_on_concrete=on_concrete,
            V=np.abs(V),
        )
        return web, has_bars

    def _failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        N, V, M, V_lateral, M_lateral = forces
        utilisation = _ratio(V, self.resistance(rows, batch, N, V, M, lateral=False))
        if V_lateral.any():
            across = _ratio(V_lateral, self.resistance(rows, batch, N, V_lateral, M_lateral, lateral=True))
            utilisation = np.hypot(utilisation, across)
        return utilisation, np.zeros(len(rows), dtype=bool)

    def _cite(self, article: str) -> str:
        standard, _ = self._rule.clause.rsplit(" ", 1)
        return f"{standard} {article}"

    def _working(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        N, V, M, V_lateral, M_lateral = forces
        ratios = []
        for mark, shear, moment in (("", V, M), (",lat", V_lateral, M_lateral)):
            if shear.item():
                resistance = self._traced(rows, batch, N, shear, moment, lateral=bool(mark))
                ratios.append(given(f"|V~Ed{mark}~|", np.abs(shear)) / step(f"V~Rd{mark}~", resistance, "N"))
        if not ratios:
            return super()._working(rows, forces, batch)
        return step("u", np.hypot(*ratios) if len(ratios) > 1 else ratios[0])

    def _traced(
        self, rows: Indices, batch: SectionValues, N: Array, V: Array, M: Array, *, lateral: bool
    ) -> Any:
        """`resistance` for one row, with its working."""
        web, has_bars = self._web(rows, batch, N, V, lateral=lateral)
        if not has_bars.any():
            return given("0", 0)
        by_face = self._rule.resistance(web)[:, 0]
        face, weaker = int(not M.item() > 0), int(np.where(has_bars[:, 0] > 0, by_face, np.inf).argmin())
        own, other = (self._rule.resistance(_one_face(web, each)) for each in (face, weaker))
        if not web.ties.any() and not any(each.pull.any() for each in web.inclined):
            own, other = _concrete_alone(own), _concrete_alone(other)
        if np.isclose(self.resistance(rows, batch, N, V, M, lateral=lateral), by_face[face], rtol=1e-12):
            return own
        own, other = step("V~Rd,1~", own, "N"), step("V~Rd,min~", other, "N")
        return _near_no_moment(own, other, given("V~Ed~", V), given("M~Ed~", M), given("d", web.d[0]))

    def _inclined(
        self, rows: Indices, batch: SectionValues, V: Array, tie_force: Array
    ) -> tuple[Inclined, ...]:
        """Inclined bars run along the cracks of a shear that reverses, and carry none of it."""
        if not self._has_inclined_bars:
            return ()
        area, which, angle, is_bent = self._inclined_table.draw(batch)
        force = np.maximum(area, 0) * choose(self._tie_stresses(batch), which)
        force *= np.where(V >= 0, *self._leans_against[:, rows])
        allowance = (tie_force + (force * (1 - is_bent)).sum(axis=0)) * (1 / LEAST_SHARE_OF_STIRRUPS - 1)
        # Bent-up bars count up to that allowance, the flattest first.
        counted = np.diff(np.minimum(np.cumsum(force * is_bent, axis=0), allowance), axis=0, prepend=0)
        pull = np.where(is_bent > 0, counted, force) * np.sin(angle)
        return tuple(map(Inclined, pull, 1 / np.tan(angle)))

    def _tie_stresses(self, batch: SectionValues) -> list[Array]:
        def most(name: str) -> float:
            # A code limits a design stress. That is a yield stress over its γ_s, so a greater γ lowers it.
            gamma = 1.0 if batch.gamma is None else max(batch.gamma[name], _CODE_GAMMA_S)
            return self._rule.greatest_stirrup_stress_mpa * _CODE_GAMMA_S / gamma

        stresses = [np.minimum(batch.design(name), most(name)) for name in self._stack.steels]
        return stresses or [np.zeros(len(batch))]

    @cached_property
    def _tables(self) -> tuple[Table, Table]:
        return self._tabulate(lateral=False)

    @cached_property
    def _lateral_tables(self) -> tuple[Table, Table]:
        return self._tabulate(lateral=True)

    @cached_property
    def _inclined_table(self) -> Table:
        def describe(section: Section, changes: Changes) -> list[tuple[float, ...]]:
            return [
                (each.area_per_mm, self._stack.steels.index(each.material), each.angle, each.is_bent)
                for each in webs.inclined_ties(section, changes)
            ]

        return Table(self._stack.sections, describe, blank=(0, 0, np.pi / 2, 0))

    def _tabulate(self, *, lateral: bool) -> tuple[Table, Table]:
        def ties(section: Section, changes: Changes) -> list[tuple[float, float]]:
            found = webs.ties(section, changes, lateral=lateral)
            return [(area, self._stack.steels.index(name)) for area, name in found]

        sections = self._stack.sections
        return Table(sections, partial(webs.chords, lateral=lateral)), Table(sections, ties, blank=(0, 0))


def _near_no_moment(own: Array, weaker: Array, V: Array, M: Array, d: Array) -> Array:
    """Within d/2 of a point of no moment either face may crack, so the weaker one takes over there."""
    certainty = np.abs(M) / np.maximum(np.maximum(np.abs(M), np.abs(V) * d / 2), 1e-300)
    return weaker + certainty * (own - weaker)


def _concrete_alone(resistance: Any) -> Any:
    """Without the lines of a truss that has no stirrups, which would divide by zero."""
    steps = getattr(resistance, "steps", ())
    for place, line in enumerate(steps):
        if line.unit == "N" and line.value == resistance.value > 0:
            return replace(resistance, symbols=line.symbol, numbers=line.digits, steps=steps[: place + 1])
    return resistance


def _one_face(web: Web, face: int) -> Web:
    """The web of one row with that face in tension, as quantities that record their working."""
    inclined = tuple(
        Inclined(given(f"p~{number}~", pull), given(f"cot α~{number}~", cot_alpha))
        for number, (pull, cot_alpha) in enumerate(web.inclined, start=1)
    )
    values = {
        name: given(symbol, np.broadcast_to(getattr(web, name), (2, 1))[face])
        for name, symbol in _SYMBOLS.items()
    }
    return Web(inclined=inclined, **values)


def _ratio(demand: Array, resistance: Array) -> Array:
    with np.errstate(divide="ignore", over="ignore"):
        return np.abs(demand) / np.where(demand == 0, 1, resistance)


def _of_building(stack: Stack, section_of_row: Indices, places: Sequence[Place], terms: Evaluation) -> Shear:
    return Shear(stack, section_of_row, places, terms.code.shear)


SHEAR = FailureMode(
    name="shear",
    title=tr("shear"),
    resistance=_of_building,
    # N changes the resistance, and the sign of M says which bars count in it.
    forces={"V_kn": 1.0, "V_lateral_kn": 1.0, "N_kn": 0.0, "M_knm": 0.0, "M_lateral_knm": 0.0},
    held=("N_kn",),
    resistance_model="theta_R_shear",
    other_models={_NO_STIRRUPS: tr("shear with no stirrups"), _OTHER_RULES: tr("shear")},
    is_brittle=True,
    remedies={
        "beam": tr("a jacket with new stirrups"),
        "column": tr("a concrete jacket, or angles and battens"),
    },
    is_in_pushover=True,
    uses_stirrups=True,
)
