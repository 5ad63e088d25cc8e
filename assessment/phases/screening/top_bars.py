"""Listed slab supports with so few top bars that the slab's bending, which is not checked, may govern."""

from collections.abc import Iterator

from assessment.codes import punching
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand
from assessment.demand.effects import COMPONENTS
from assessment.demand.punching.strips import top_bars
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.phases.screening.design_values import combinations
from assessment.phases.screening.figures import worst_first
from assessment.phases.situations import design_situations

_USUAL_FYD_MPA = 500 / 1.15
_LEAST_LEFT = 0.01
"""Of the bars, so that the figure stays finite when corrosion takes them all."""


def top_bar_doubts(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    """The punching resistance is never less than v_min, even with no bars at all."""
    listed = {entry.id for entry in basis.building.slab_supports}
    if not (supports := [place for place in demand.element_places if place.member in listed]):
        return
    sections = AsBuiltSections(basis, demand.places)
    limits_kn = [_fan_kn(sections.at(place)) for place in supports]
    stations = [place.stations.start for place in supports]
    reactions = {name: each[:, COMPONENTS.index("V_kn"), stations] for name, each in demand.effects.items()}
    for situation in design_situations(basis.building):
        _, greatest = combinations(basis, demand, situation).extremes(reactions)
        ratios = zip((place.member for place in supports), (greatest / limits_kn).tolist(), strict=True)
        if figures := worst_first((name, ratio) for name, ratio in ratios if not ratio <= 1):
            yield Doubt(
                kind="slab-top-bars",
                situation=situation.kind,
                finding=phrase(
                    "At {supports}, the reaction is up to {ratio:.2f} times that at which the slab would "
                    "yield in bending around the column. Only punching was checked there.",
                    supports=names(figures),
                    ratio=max(figures.values()),
                ),
                remedy=tr("Survey the top bars, and describe the whole slab so that its bending is checked."),
                figures=figures,
            )


def _fan_kn(built: AsBuilt) -> float:
    """The support names no steel, so it is given the file's strongest."""
    materials = built.basis.building.materials.items()
    steels = [built.strength_mpa(name) / each.gamma for name, each in materials if each.kind == "rebar"]
    d, rho = top_bars(built.section)
    left = max(float(built.changes.bar_factor(0.0, built.section.h_mm)), _LEAST_LEFT)
    return punching.V_fan(rho=left * rho, fyd=max(steels, default=_USUAL_FYD_MPA), d=d) / 1e3
