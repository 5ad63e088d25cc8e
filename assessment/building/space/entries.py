"""The entries of a structure's tables, merged so that each column, wall, beam and panel has one."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

from assessment.building.space.plan import PLACE, Plan
from assessment.building.space.surprises import Key, Points, Surprises
from assessment.building.space.tables import Floors, Parts, SpaceBeams, SpaceColumns, Walls
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

PartsT = TypeVar("PartsT", bound=Parts)
_LOADS = {"loads_kn_m", "loads_kn_m2"}


_SELECTS_NONE = {
    "columns": tr("selects no column"),
    "walls": tr("selects no wall"),
    "beams": tr("selects no beam"),
    "floors": tr("selects no floor"),
}


def merged_columns(plan: Plan) -> dict[Key, SpaceColumns]:
    def new(entry: SpaceColumns, place: str) -> list[Points]:
        is_further = entry.within in plan.xy_m and entry.within not in plan.cells
        return [(str(entry.within),)] if is_further else [(name,) for name in plan.cells]

    return _merged(plan, "columns", plan.tables.columns, "section", new)


def merged_walls(plan: Plan) -> dict[Key, Walls]:
    def named(entry: Walls, place: str) -> list[Points] | None:
        return _pairs(plan, entry.between, place)

    return _merged(plan, "walls", plan.tables.walls, "section", lambda _entry, _place: [], named)


def merged_beams(plan: Plan) -> dict[Key, SpaceBeams]:
    def named(entry: SpaceBeams, place: str) -> list[Points] | None:
        if entry.between and entry.along:
            raise InputError(tr("`between` takes the place of `along`; give one of them"), place)
        return _pairs(plan, entry.between, place)

    def fits(entry: SpaceBeams, points: Points) -> bool:
        return entry.along is None or entry.along == plan.along(*points)

    bays: list[Points] = list(plan.bays())
    return _merged(plan, "beams", plan.tables.beams, "section", lambda _entry, _place: bays, named, fits)


def merged_floors(plan: Plan) -> dict[Key, Floors]:
    cells: list[Points] = list(plan.panels())
    by_corners = {frozenset(corners): corners for corners in cells}

    def named(entry: Floors, place: str) -> list[Points] | None:
        if entry.corners is None:
            return None
        corners = plan.known(entry.corners, f"{place}.corners")
        if len(set(corners)) < len(corners):
            raise InputError(tr("names a point twice"), f"{place}.corners")
        return [by_corners.setdefault(frozenset(corners), corners)]

    return _merged(plan, "floors", plan.tables.floors, "span", lambda _entry, _place: cells, named)


def _pairs(plan: Plan, between: Sequence[str] | None, place: str) -> list[Points] | None:
    if between is None:
        return None
    return [plan.in_order(*pair) for pair in pairwise(plan.known(between, f"{place}.between"))]


def _merged(
    plan: Plan,
    table: str,
    entries: Sequence[PartsT],
    creator: str,
    new: Callable[[PartsT, str], list[Points]],
    named: Callable[[PartsT, str], list[Points] | None] = lambda _entry, _place: None,
    fits: Callable[[PartsT, Points], bool] = lambda _entry, _points: True,
) -> dict[Key, PartsT]:
    """An entry that gives the key `creator` makes the `new` parts in its range, or those that it has `named`.

    Any other entry changes only the parts that there are.
    """
    merged: dict[Key, PartsT] = {}
    seen: dict[Points, None] = {}
    removed: set[Key] = set()
    surprises = plan.surprises[table] = Surprises()
    for number, entry in enumerate(entries, start=1):
        place, creates = f"{PLACE}.{table}[{number}]", getattr(entry, creator) is not None
        picked = named(entry, place)
        is_named, could_be_there = picked is not None, False
        if picked is None:
            inside = plan.inside(entry.within, f"{place}.in")
            usual = dict.fromkeys(new(entry, place) if creates else ())
            picked = [each for each in usual | seen if inside.issuperset(each) and fits(entry, each)]
            could_be_there = any(inside.issuperset(each) and fits(entry, each) for each in new(entry, place))
        elif entry.within is not None:
            raise InputError(tr("names its points, so `in` has no use"), place)
        else:
            usual = dict.fromkeys(picked if creates else ())
        levels = plan.levels(entry.levels, place)
        keys = [
            (each, level) for each in picked for level in levels if each in usual or (each, level) in merged
        ]
        # To remove what could be there, and already is not, does no harm.
        if not keys and not (entry.absent and could_be_there):
            cause = _SELECTS_NONE[table]
            if not creates and not entry.absent:
                cause = phrase("{cause}; a new one needs a `{key}`", cause=cause, key=creator)
            elif table == "walls" and creates:
                cause = phrase("{cause}; a new one needs `between`", cause=cause)
            raise InputError(cause, place)
        added = [key for key in keys if key not in merged and not is_named]
        if len(added) < len(keys):
            begun = {level for _, level in merged} if entry.within is None else set()
            surprises.added.update({key: place for key in added if key[1] in begun or key in removed})
        _note_changes(entry, place, {key: merged[key] for key in keys if key in merged}, surprises)
        removed.update(keys if entry.absent else ())
        seen |= dict.fromkeys(each for each, _ in keys)
        _apply(entry, keys, merged)
    return merged


def _note_changes(entry: Parts, place: str, earlier: Mapping[Key, Parts], surprises: Surprises) -> None:
    for key, part in earlier.items():
        if entry.absent:
            surprises.forget(key)
        for loads in _LOADS & entry.model_fields_set:
            surprises.replace(key, place, getattr(part, loads), getattr(entry, loads))


def _apply(entry: PartsT, keys: Sequence[Key], merged: dict[Key, PartsT]) -> None:
    given = {name: getattr(entry, name) for name in entry.model_fields_set}
    # A new section replaces the member's old ones at its ends too.
    replaced = ["start_section", "end_section"] if given.keys() & {"section", "support_section"} else []
    replaced += ["support_section"] if "section" in given else []
    earlier = {id(merged[key]): merged[key] for key in keys if key in merged}
    changed = {at: each.model_copy(update=dict.fromkeys(replaced) | given) for at, each in earlier.items()}
    for key in keys:
        if entry.absent:
            del merged[key]
        else:
            merged[key] = changed[id(merged[key])] if key in merged else entry
