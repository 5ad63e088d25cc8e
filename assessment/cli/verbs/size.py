"""`fiable size`."""

import json
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from assessment.cli.console import (
    JsonOption,
    SeedOption,
    print_json,
    print_notes,
    progress_bar,
    tell,
)
from assessment.cli.language import said, use_labels
from assessment.core.text import Text, Words
from assessment.core.wording import join, names, phrase, tr

if TYPE_CHECKING:
    from assessment.decisions.retrofit import Size, Sizing

_STATUSES = {
    "sized": tr("sized"),
    "not needed": tr("it is not needed"),
    "not attainable": tr("no size is enough"),
}


class Situation(StrEnum):
    persistent = "persistent"
    accidental = "accidental"
    seismic = "seismic"


def size(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A building file with a retrofit.")],
    entry: Annotated[
        list[int] | None, typer.Option(metavar="N", help="Size only this retrofit entry, counted from 1.")
    ] = None,
    member: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only the checks of this member or pattern.")
    ] = None,
    mode: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only the checks of this failure mode, such as shear.")
    ] = None,
    situation: Annotated[Situation | None, typer.Option(help="Only the checks in this situation.")] = None,
    last_phase: Annotated[int, typer.Option(min=1, max=3, help="The phase that decides.")] = 3,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Find the least CFRP or concrete jacket that makes its members' checks adequate."""
    from assessment.decisions.retrofit import size_retrofit

    with progress_bar() as progress:
        sizing = size_retrofit(
            file,
            entries=entry,
            members=member,
            mode=mode,
            situation=None if situation is None else situation.value,
            last_phase=last_phase,
            seed=seed,
            progress=progress,
        )
    if as_json:
        print_json(sizing.to_dict())
    else:
        use_labels(sizing.building.labels)
        _print_summary(sizing)


def _print_summary(sizing: "Sizing") -> None:
    from assessment.report.terms import VERDICTS

    phase, verdict = sizing.verification.last_phase, VERDICTS[sizing.verdict]
    if phase < 3:
        verdict = phrase("{verdict} in phase {phase}, unconfirmed", verdict=verdict, phase=phase)
    tell(
        sizing.building.title,
        phrase("With these sizes, the resistance of the whole building is {verdict}.", verdict=verdict),
    )
    if sizing.still_failing:
        tell(phrase("Members that still fail: {members}", members=names(sizing.still_failing)))
    print()
    for each in sizing.sizes:
        _print_size(each)
    print_notes(tr("Warning"), sizing.warnings)
    print_notes(tr("Caveat"), sizing.building.caveats)
    print_notes(tr("Not checked"), sizing.not_checked)


def _print_size(size: "Size") -> None:
    from assessment.decisions.retrofit.notes import describe

    facts: list[tuple[Text, Words]] = [(tr("in the file"), describe(size.given))]
    if size.measure is not None:
        facts.append((tr("least size") if size.status == "sized" else tr("too weak"), describe(size.measure)))
    if size.status == "sized":
        keys = ", ".join(f"{key} = {_as_toml(value)}" for key, value in size.keys.items())
        facts.append((tr("write"), f"`{keys}`"))
    facts.append((tr("governing check"), _governing(size)))
    heading = tr("Retrofit {n}, {members}: {status}")
    tell(heading.format(n=size.number, members=names(size.members), status=_STATUSES[size.status]))
    width = max(len(said(label)) for label, _ in facts) + 1
    tell(*(f"  {said(label) + ':':<{width}} {said(words)}" for label, words in facts), "")


def _governing(size: "Size") -> Text:
    from assessment.report import terms

    check, third = size.governing, size.governing.phase3
    where: list[Words] = [
        check.member,
        terms.place_name(check.place),
        terms.mode_name(check.mode),
        terms.SITUATIONS[check.situation],
    ]
    found = [phrase("utilisation {u:.2f}", u=(check.phase2 or check.phase1).utilisation)]
    if third is not None and third.beta is not None and third.beta_required is not None:
        found.append(
            phrase("beta {beta:.2f} against {required:.2f}", beta=third.beta, required=third.beta_required)
        )
    return join([join(where), join(found, "; ")], ": ")


def _as_toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_as_toml(each)}" for key, each in value.items()) + " }"
    return f"{value:g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def register(app: typer.Typer) -> None:
    app.command()(size)
