"""`fiable detailing`: is the reinforcement detailed for an earthquake?"""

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
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, listed, phrase, tr

if TYPE_CHECKING:
    from assessment.analyses.detailing import Detailing, DetailingCheck

_MEMBERS_SHOWN = 4
_STATUSES = {"pass": tr("meets"), "fail": tr("does not meet"), "no data": tr("no data")}
_UNITS = {"mm2": "mm²", "mm2/m": "mm²/m", "deg": "°"}


class Code(StrEnum):
    cirsoc103 = "cirsoc103"


def register(app: typer.Typer) -> None:
    app.command()(detailing)


def detailing(
    file: FileArgument,
    code: Annotated[Code, typer.Option(help="The standard.")] = Code.cirsoc103,
    zone: Annotated[
        int | None, typer.Option(metavar="N", help="The seismic zone, 1 to 4. Default: the file's.")
    ] = None,
    every_check: Annotated[bool, typer.Option("--all", help="List every check of every member.")] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write detailing.html and detailing.json.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Check the seismic detailing by INPRES-CIRSOC 103 Part II (1991)."""
    from assessment.analyses.detailing import check_detailing
    from assessment.building import load_building
    from assessment.files.inputs import inputs_of
    from assessment.files.output import strict_json
    from assessment.files.runs import write_run

    building = load_building(file)
    use_labels(building.labels)
    result = check_detailing(building, zone=zone)
    document = {"format": 1, "name": building.name, **result.to_dict(), "caveats": building.caveats}
    if out is not None:
        from assessment.report.chapters.detailing import chapter
        from assessment.report.page import chapter_page

        page = chapter_page(
            building.title,
            chapter(result),
            language(),
            caveats=building.caveats,
            warnings=(*result.warnings[len(result.overclaims) :], *result.assumptions),
            not_checked=result.not_checked,
            labels=building.labels,
        )
        write_run(out, {"detailing.html": page, "detailing.json": strict_json(document)}, inputs_of(building))
    if as_json:
        print_json(document)
        return
    tell(building.title, result.headline, "")
    (_print_every_check if every_check else _print_findings)(result)
    print_reservations(building.caveats, result, out and out / "detailing.html")


def _print_every_check(result: "Detailing") -> None:
    from assessment.report import terms

    print_table(
        [terms.MEMBER, terms.PLACE, *_check_headings(), terms.RESULT, tr("Key that supplies it")],
        (
            [
                phrase("joint {name}", name=check.member) if check.kind == "joint" else check.member,
                terms.PLACES.get(check.place, check.place),
                *_cells(check),
                _STATUSES[check.status],
                check.key or "",
            ]
            for check in result.checks
        ),
    )
    print()


def _print_findings(result: "Detailing") -> None:
    if failed := result.failures():
        tell(tr("Rules that fail, with the values of the worst member, which is named first:"))
        print_table(
            [*_check_headings(), tr("Members")],
            ([*_cells(each.worst), listed(each.members, _MEMBERS_SHOWN)] for each in failed),
        )
        print()
    if missing := result.missing():
        tell(join([tr("No data"), ":"], ""))
        print_table(
            [tr("Key that supplies it"), tr("Clauses"), tr("Members")],
            (
                [
                    each.key,
                    listed(each.clauses, _MEMBERS_SHOWN),
                    len(each.members),
                ]
                for each in missing
            ),
        )
        print()


def _check_headings() -> list[Text]:
    return [tr("Clause"), tr("Rule"), tr("Provided"), tr("Required")]


def _cells(check: "DetailingCheck") -> list[Words]:
    relation = "" if check.relation == "is" or check.required is None else f"{check.relation} "
    unit = _UNITS.get(check.unit, check.unit)
    rule = formula("{rule} ({unit})", rule=check.rule, unit=unit) if unit else check.rule
    return [check.article, rule, _value(check.provided), relation + _value(check.required)]


def _value(value: float | bool | None) -> str:
    if isinstance(value, bool):
        return said(tr("yes") if value else tr("no"))
    return figure(value, ".0f" if abs(value or 0) >= 100 else ".3g")
