"""The loads of a whole structure: those that the file gives, those derived from the code, and their sums."""

from collections import defaultdict
from collections.abc import Iterator

from assessment.building.space import Panel
from assessment.codes.dbse import imposed
from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, names, number, phrase, tr
from assessment.demand.space.balance import balances
from assessment.demand.space.loading import Loading
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space.wind import Wind
from assessment.report import terms
from assessment.report.annexes import shortened
from assessment.report.document import Annexed, Block, Table

_NAMED = 2
_ROWS = 60
_LEVELS, _SOURCE, _ON = tr("Levels"), tr("Source"), tr("On")
_FILE = tr("The file")


def structure_loads(solved: SolvedStructure) -> list[Block]:
    loading = solved.model.loading
    on_floors, on_lines = [
        Table(
            tr("Characteristic loads on the floors."),
            [terms.ACTION, formula("kN/m²"), _LEVELS, _ON, tr("Area (m²)"), _SOURCE],
            list(_floor_rows(loading)),
            note=tr("A floor's loads include its own weight."),
            limit=_ROWS,
        ),
        Table(
            tr("Characteristic loads along beams and edges, and on joints."),
            [terms.ACTION, tr("Load"), _ON, _SOURCE],
            [*_line_rows(loading), *_point_rows(loading)],
            note=tr("q and P are positive downwards, and H towards +x or +y."),
            limit=_ROWS,
        ),
    ]
    details = [
        *(_wind_table(name, wind) for name, wind in solved.model.winds.items()),
        _balance_table(solved),
    ]
    return [
        *(shortened(on_floors, 16, "data", terms.LOADS_IN_DETAIL) if on_floors.rows else []),
        *(shortened(on_lines, 6, "data", terms.LOADS_IN_DETAIL) if on_lines.rows else []),
        Annexed("data", terms.LOADS_IN_DETAIL, [table for table in details if table.rows]),
    ]


def _floor_rows(loading: Loading) -> Iterator[list[Words]]:
    floors = loading.layout.floors
    for action, loads in loading.floor_loads_kn_m2.items():
        alike: dict[tuple[float, Text], list[Panel]] = defaultdict(list)
        for panel, load in zip(floors, loads.tolist(), strict=True):
            if load:
                alike[round(load, 2), _source_on_floor(loading, action, panel)].append(panel)
        for (load, source), panels in alike.items():
            levels = sorted({panel.level for panel in panels})
            is_all = len(panels) == sum(panel.level in levels for panel in floors)
            where = tr("every panel") if is_all else names((panel.id for panel in panels), _NAMED)
            area_m2 = sum(panel.area_m2 for panel in panels)
            yield [action, number(load), _ranges(levels), where, number(area_m2, ",.1f"), source]


def _source_on_floor(loading: Loading, action: str, panel: Panel) -> Text:
    given = panel.entry.loads_kn_m2.get(action)
    if given is None:
        return phrase("{clause}, unverified", clause="DB-SE-AE 3.5")
    if isinstance(given, str):
        return phrase(
            "{clause}, unverified",
            clause=phrase("DB-SE-AE Table {number}", number=f"3.1 ({loading.row_of(action)})"),
        )
    return _FILE


def _ranges(levels: list[int]) -> str:
    """Such as 1–3, 5."""
    starts, ends = ([n for n in levels if n + step not in levels] for step in (-1, 1))
    return ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in zip(starts, ends, strict=True))


def _line_rows(loading: Loading) -> Iterator[list[Words]]:
    on_beams: dict[tuple[str, float], list[str]] = defaultdict(list)
    for bar in loading.layout.bars:
        for pair in bar.loads_kn_m.items():
            on_beams[pair].append(bar.id)
    for (action, load), ids in on_beams.items():
        yield [action, formula("q = {load:g} kN/m", load=load), names(ids, _NAMED), _FILE]
    on_edges: dict[tuple[str, float, bool], list[str]] = defaultdict(list)
    for action, loads in loading.edge_loads_kn_m.items():
        for panel, load in zip(loading.layout.floors, loads.tolist(), strict=True):
            if load:
                on_edges[action, load, action in panel.entry.edge_loads_kn_m].append(panel.id)
    for (action, load, is_given), ids in on_edges.items():
        source = _FILE if is_given else phrase("{clause}, unverified", clause=imposed.BALCONY_CLAUSE)
        where = phrase("the free edge of {floors}", floors=names(ids, _NAMED))
        yield [action, formula("q = {load:g} kN/m", load=load), where, source]


def _point_rows(loading: Loading) -> Iterator[list[Words]]:
    for load, joints in loading.layout.loads:
        values = {"P": load.P_kn, "Hx": load.Hx_kn, "Hy": load.Hy_kn}
        parts = [formula("{symbol} = {kn:g} kN", symbol=symbol, kn=kn) for symbol, kn in values.items() if kn]
        action = (
            load.action
            if load.case is None
            else formula("{action} ({case})", action=load.action, case=load.case)
        )
        yield [action, join(parts, "; "), names((loading.layout.joints[j].id for j in joints), _NAMED), _FILE]


def _wind_table(action: str, wind: Wind) -> Table:
    x, y = wind.faces
    columns = (wind.heights_m, wind.ce, x.areas_m2, x.forces_kn, y.areas_m2, y.forces_kn)
    specs = (".2f", ".2f", ",.1f", ",.1f", ",.1f", ",.1f")
    headings = [formula(each, axis=axis) for axis in "xy" for each in ("A~{axis}~ (m²)", "F~{axis}~ (kN)")]
    return Table(
        phrase(
            "The action {action} at each level: F = q~b~·c~e~·(c~p~ − c~s~)·A (DB-SE-AE 3.3.2).",
            action=action,
        ),
        [tr("Level"), formula("z (m)"), formula("c~e~"), *headings],
        [
            [str(level), *map(number, row, specs)]
            for level, row in enumerate(zip(*columns, strict=True), start=1)
        ],
        note=phrase(
            "q~b~ = {qb:g} kN/m². c~p~ − c~s~ is {x:.2f} along x and {y:.2f} along y. The assumptions give "
            "the source of each.",
            qb=wind.qb_kn_m2,
            x=x.cp - x.cs,
            y=y.cp - y.cs,
        ),
        limit=_ROWS,
    )


def _balance_table(solved: SolvedStructure) -> Table:
    def cell(kn: float) -> Words:
        return number(kn, ",.1f") if abs(kn) > 0.05 else NO_VALUE

    rows: list[list[Words]] = []
    for each in balances(solved):
        for axis, load, reaction in zip("xyz", each.loads_kn, each.reactions_kn, strict=True):
            floors, beams = (each.floors_kn, each.beams_kn) if axis == "z" else (0.0, 0.0)
            if abs(load) > 0.05:
                rows.append(
                    [each.action, axis, *map(cell, (floors, beams, load - floors - beams, load, reaction))]
                )
    return Table(
        tr("Each action's loads against its reactions, in kN."),
        [
            terms.ACTION,
            tr("Direction"),
            tr("On floors"),
            tr("On members"),
            tr("On joints"),
            tr("All loads"),
            tr("Reactions"),
        ],
        rows,
        note=tr(
            "z is downwards. The floors' loads are summed from their areas, and the members' include their "
            "own weight. An action with alternatives has its first."
        ),
        limit=_ROWS,
    )
