"""Slips that a structure's entries invite: loads that a later one drops, and members that it brings back."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from assessment.building.space.surprises import Replaced, part_id
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import join, names, phrase, tr
from assessment.demand.light_floors import doubt_light_floors, weighed_slabs
from assessment.demand.notes import Notes
from assessment.demand.space.model import StructureModel


class _Loss(NamedTuple):
    entry: str
    actions: tuple[str, ...]
    is_doubtful: bool


def on_entries(model: StructureModel, notes: Notes) -> None:
    weightless = _weightless_floors(model)
    if weightless:
        notes.doubts.append(
            Doubt(
                kind="floor-weight",
                situation="persistent",
                finding=phrase("The floors {floors} have no permanent load.", floors=names(weightless)),
                remedy=tr(
                    "Give their own weight in `loads_kn_m2`, which replaces all the loads of an earlier "
                    "entry."
                ),
                figures=weightless,
            )
        )
    if bare := [p.id for p in model.layout.floors if not p.entry.loads_kn_m2 and p.id not in weightless]:
        notes.warnings.append(
            phrase("The floors {floors} have no loads, not even their own weight.", floors=names(bare))
        )
    doubt_light_floors(weighed_slabs(model.building), notes)
    _on_added_parts(model, notes)
    losses: dict[_Loss, list[str]] = defaultdict(list)
    for part, loss in _losses(model):
        if part not in weightless:
            losses[loss].append(part)
    for loss, parts in losses.items():
        finding = phrase(
            "The entry `{entry}` replaces all the loads of {parts}, and so takes {actions} off them.",
            entry=loss.entry,
            parts=names(parts),
            actions=names(loss.actions),
        )
        remedy = tr("Repeat those loads in that entry, or give them as 0 if they are not there.")
        _report(notes, "lost-loads", finding, remedy, parts, is_doubtful=loss.is_doubtful)


def _weightless_floors(model: StructureModel) -> dict[str, float]:
    """Their areas. A floor with no loads at all may have had them put on its beams."""
    floors, actions, shares = model.layout.floors, model.building.actions, model.loading.shares
    weights = sum(
        (own for name, own in model.loading.floor_loads_kn_m2.items() if actions[name].is_permanent),
        np.zeros(len(floors)),
    )
    is_loaded = np.array([any(actions[n].is_permanent for n in bar.loads_kn_m) for bar in model.layout.bars])
    on_loaded_beams = set(shares.panel[is_loaded[shares.bar]].tolist())
    return {
        panel.id: panel.area_m2
        for number, panel in enumerate(floors)
        if weights[number] <= 0 and (panel.entry.loads_kn_m2 or number not in on_loaded_beams)
    }


def _on_added_parts(model: StructureModel, notes: Notes) -> None:
    """A member that is not in the building props the model. A floor that is not there only loads it."""
    for table, surprises in model.layout.surprises.items():
        by_entry = defaultdict(list)
        for key, entry in surprises.added.items():
            part = part_id(table, *key)
            # A column below its base is left out later.
            if table != "columns" or part in model.layout.number:
                by_entry[entry].append(part)
        for entry, parts in by_entry.items():
            finding = phrase(
                "The entry `{entry}` changes some parts, and also adds {parts}, which earlier entries left "
                "out.",
                entry=entry,
                parts=names(parts),
            )
            remedy = tr(
                "If they are not in the building, narrow its `in`, or remove them after it with `absent = "
                "true`. If they are, give them an entry of their own before it."
            )
            _report(notes, "added-members", finding, remedy, parts, is_doubtful=table != "floors")


def _losses(model: StructureModel) -> Iterator[tuple[str, _Loss]]:
    panels = zip(model.layout.floors, model.loading.roof_shares.tolist(), strict=True)
    covered = {(frozenset(panel.corners), panel.level) for panel, is_open in panels if is_open < 0.5}
    for table, surprises in model.layout.surprises.items():
        for (points, level), change in surprises.replaced.items():
            if loss := _loss(model, change, is_indoors=(frozenset(points), level) in covered):
                yield part_id(table, points, level), loss


def _loss(model: StructureModel, change: Replaced, *, is_indoors: bool) -> _Loss | None:
    """Another variable load may take one's place unremarked, as on a roof or in a shop.

    It is doubtful where nothing takes the place of the heaviest permanent load, or of a floor's only use.
    """
    actions, before, after = model.building.actions, change.before, change.after
    gone = [name for name in before if name not in after]
    new = {actions[name].is_permanent for name in after if name not in before}
    lost = tuple(name for name in gone if actions[name].is_permanent or False not in new)
    weights = {name: float(load) for name, load in before.items() if actions[name].is_permanent}
    lost_its_weight = True not in new and max(weights, key=weights.__getitem__, default=None) in gone
    lost_its_use = all(actions[name].is_permanent for name in after) and any(
        actions[name].kind == "imposed" for name in gone
    )
    return _Loss(change.entry, lost, lost_its_weight or (is_indoors and lost_its_use)) if lost else None


def _report(
    notes: Notes, kind: str, finding: Text, remedy: Text, parts: list[str], *, is_doubtful: bool
) -> None:
    if is_doubtful:
        figures = dict.fromkeys(parts, 1.0)
        notes.doubts.append(
            Doubt(kind=kind, situation="persistent", finding=finding, remedy=remedy, figures=figures)
        )
    else:
        notes.warnings.append(join([finding, remedy], " "))
