"""`fiable index`: the seismic index Is against Iso, by storey and direction."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import (
    FileArgument,
    JsonOption,
    figure,
    print_json,
    print_reservations,
    print_table,
    tell,
)
from assessment.cli.language import language, said, use_labels
from assessment.core.wording import tr

if TYPE_CHECKING:
    from assessment.analyses.index import SeismicIndex

_STOREY, _DIRECTION = tr("Storey"), tr("Direction")
_KINDS = {"brace": tr("steel brace"), "wall": tr("concrete wall")}
_MODES = {
    "bending": tr("bending"),
    "shear": tr("shear"),
    "brittle": tr("extremely brittle"),
    "wall": tr("concrete wall"),
    "given": tr("the value given"),
}


class Level(StrEnum):
    first = "first"
    second = "second"
    detailed = "detailed"


def register(app: typer.Typer) -> None:
    app.command()(index)


def index(
    file: FileArgument,
    level: Annotated[Level | None, typer.Option(help="Default: the file's, or second.")] = None,
    members: Annotated[bool, typer.Option("--members", help="List each column's strength and F.")] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write index.html, with the C-F plot, and index.json.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Rate each storey by the HOKYO guide's seismic index, and size braces or walls."""
    from assessment.analyses.index import seismic_index
    from assessment.building import load_building
    from assessment.files.inputs import inputs_of
    from assessment.files.output import strict_json
    from assessment.files.runs import write_run

    building = load_building(file)
    use_labels(building.labels)
    result = seismic_index(building, level=None if level is None else level.value)
    document = {"format": 1, "name": building.name, **result.to_dict(), "caveats": building.caveats}
    if out is not None:
        from assessment.report.chapters.index import chapter
        from assessment.report.page import chapter_page

        page = chapter_page(
            building.title,
            chapter(result),
            language(),
            caveats=building.caveats,
            doubts=result.doubts,
            warnings=(*result.warnings, *result.assumptions),
            not_checked=result.not_checked,
            labels=building.labels,
        )
        write_run(out, {"index.html": page, "index.json": strict_json(document)}, inputs_of(building))
    if as_json:
        print_json(document)
        return
    tell(
        building.title, result.headline, f"Iso = {figure(result.Iso, '.3f')}: {said(result.Iso_source)}.", ""
    )
    _print_storeys(result)
    _print_strengthening(result)
    if members and result.level != "detailed":
        _print_members(result)
    print_reservations(building.caveats, result, out and out / "index.html")


def _print_storeys(result: "SeismicIndex") -> None:
    print_table(
        [
            _STOREY,
            _DIRECTION,
            tr("Weight (kN)"),
            "C",
            "F",
            "E0",
            "SD",
            "T",
            "Is",
            "Is/Iso",
            tr("Additional (kN)"),
        ],
        (
            [
                each.storey,
                each.direction,
                figure(each.weight_above_kn, ".0f"),
                *(figure(value, ".3f") for value in (each.C, each.F, each.E0, each.SD, each.T)),
                ">= " * each.is_lower_bound + figure(each.Is, ".3f"),
                ">= " * each.is_lower_bound + figure(each.ratio),
                tr("not known") if each.passes is None else figure(each.additional_strength_kn, ".0f"),
            ]
            for each in result.storeys
        ),
    )
    print()


def _print_strengthening(result: "SeismicIndex") -> None:
    for direction, element in result.strengthening.items():
        gives = tr("Along {axis}, a {kind} gives {kn:.0f} kN at F = {F:g}:")
        tell(gives.format(axis=direction, kind=_KINDS[element.kind], kn=element.strength_kn, F=element.F))
        print_table(
            [
                _STOREY,
                "F",
                tr("Required (kN)"),
                tr("Existing (kN)"),
                tr("Needed"),
                tr("Placed"),
                tr("C after"),
                tr("Is after"),
            ],
            (
                [
                    each.storey,
                    figure(each.F_strengthened),
                    figure(each.required_strength_kn, ".0f"),
                    figure(each.existing_strength_kn, ".0f"),
                    each.elements_needed,
                    each.elements_placed,
                    figure(each.C_after, ".3f"),
                    figure(each.Is_after, ".3f"),
                ]
                for each in result.storeys
                if each.direction == direction
            ),
        )
        print()


def _print_members(result: "SeismicIndex") -> None:
    print_table(
        [
            _STOREY,
            _DIRECTION,
            tr("Member"),
            tr("Number"),
            tr("Failure"),
            "Qmu (kN)",
            "Qsu (kN)",
            tr("Strength (kN)"),
            "F",
        ],
        (
            [
                storey.storey,
                storey.direction,
                each.name,
                each.count,
                _MODES[each.mode],
                *(figure(Q, ".1f") for Q in (each.Qmu_kn, each.Qsu_kn, each.strength_kn)),
                figure(each.F),
            ]
            for storey in result.storeys
            for each in storey.members
        ),
    )
    print()
