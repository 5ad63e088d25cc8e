"""Check the thesis's calculations and its retrofit. Prints the tables of README.md, and draws its figure."""

import argparse
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import verdicts
from printed import all_lines

from assessment.decisions.retrofit import apply_retrofit, compare_retrofit, size_retrofit
from assessment.decisions.retrofit.notes import describe
from assessment.phases import Check, Verification, verify
from assessment.report import palette
from assessment.report.document import Figure
from assessment.report.figures import Canvas, render_figure

SITUATIONS = {"Gravity alone": ("persistent",), "With the earthquake": ("persistent", "seismic")}


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")


def failing(checks: Iterable[Check], phase: int) -> list[str]:
    ordered = sorted(checks, key=lambda check: check.severity)
    return list(dict.fromkeys(check.member for check in ordered if not check.passed_phases[phase - 1]))


def most_used(checks: Iterable[Check]) -> str:
    check = max(checks, key=lambda check: check.phase1.utilisation)
    return f"{check.phase1.utilisation:.2f} ({check.member}, {check.mode})"


def printed_table() -> None:
    def digits(value: float | None) -> str:
        return "" if value is None or math.isnan(value) else f"{value:.{3 if value < 10 else 2}f}"

    table(
        "The printed calculations",
        ("Section", "Quantity", "Printed", "Reproduced", "Right", "The slip"),
        (
            (
                line.section,
                line.quantity,
                *map(digits, (line.printed, line.reproduced, line.right)),
                line.slip,
            )
            for line in all_lines()
        ),
    )


def verdict_table(states: dict[str, Verification]) -> None:
    rows = []
    for state, verification in states.items():
        for name, kinds in SITUATIONS.items():
            checks = [check for check in verification.checks if check.situation in kinds]
            worst = min(checks, key=lambda check: check.severity)
            beta = f"{worst.phase3.beta:.2f} / {worst.phase3.beta_required:.2f} ({worst.member})"
            counts = [len(failing(checks, phase)) for phase in (1, 2, 3)]
            rows.append((state, name, *counts, most_used(checks), beta, worst.verdict))
            print(f"{state}, {name.lower()}, failing in phase 3: {', '.join(failing(checks, 3)) or 'none'}")
    header = (
        "Frame",
        "Actions",
        "Phase 1",
        "Phase 2",
        "Phase 3",
        "Highest utilisation",
        "β / required",
        "Verdict",
    )
    table("Members that fail", header, rows)


def redistribution_table(states: dict[str, Verification]) -> None:
    rows = []
    for state, verification in states.items():
        for frame in verification.redistribution.frames:
            hinges = ", ".join(f"{hinge.member} {hinge.place}" for hinge in frame.hinges) or frame.obstacle
            figures = (frame.elastic_utilisation, frame.utilisation, frame.plastic_factor)
            rows.append((state, *(f"{value:.2f}" for value in figures), hinges))
    table(
        "Redistribution under gravity",
        ("Frame", "Elastic", "Redistributed", "Plastic factor", "Hinges"),
        rows,
    )


def slips_table() -> None:
    rows = []
    for name, edits in verdicts.VARIANTS.items():
        result = compare_retrofit(verdicts.frame(*edits), last_phase=1)
        row: list[object] = [name]
        for verification in (result.before, result.after):
            row += [len(failing(verification.checks, 1)), most_used(verification.checks)]
        rows.append(row)
    header = (
        "Inputs",
        "Fail as it stands",
        "Highest utilisation",
        "Fail with the retrofit",
        "Highest utilisation",
    )
    table("What each slip does, in phase 1", header, rows)


def draw(states: dict[str, Verification], canvas: Canvas) -> None:
    highest: list[dict[str, float]] = [{} for _ in states]
    for by_member, verification in zip(highest, states.values(), strict=True):
        for check in verification.checks:
            by_member[check.member] = max(by_member.get(check.member, 0), check.phase1.utilisation)
    members = sorted(highest[0], key=highest[0].get, reverse=True)
    axes = canvas.axes(
        "Member of frame AA (reconstructed; most bars assumed)", "Highest utilisation, phase 1"
    )
    for offset, (state, colour) in enumerate(
        zip(states, (palette.RULE, palette.AMBER, palette.BLUE), strict=True)
    ):
        places = [index + 0.28 * (offset - 1) for index in range(len(members))]
        axes.bar(places, [highest[offset][member] for member in members], 0.28, color=colour, label=state)
    axes.axhline(1, color=palette.BAD, linewidth=0.9)
    axes.set_xticks(range(len(members)), members)
    axes.set_xlim(-0.7, len(members) - 0.3)
    axes.grid(axis="x", visible=False)
    axes.legend()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", action="store_true", help="only size the measures of enough.toml again")
    sufficient = verdicts.frame(verdicts.enough)
    if parser.parse_args().size:
        # The jackets of C1 and D1 stay as they are: their stiffness is there to relieve A1 and AB1.
        sizing = size_retrofit(sufficient, entries=range(4, len(sufficient.retrofit) + 1))
        for size in sizing.sizes:
            print(f"retrofit[{size.number}]: {size.status}, {size.keys}")
        print(sizing.verdict, *sizing.still_failing)
        return
    print(*sufficient.caveats, sep="\n")
    printed_table()
    print()
    thesis = compare_retrofit(verdicts.frame())
    states = {
        "As it stands": thesis.before,
        "The thesis's retrofit": thesis.after,
        "A retrofit that is enough": verify(apply_retrofit(sufficient)),
    }
    verdict_table(states)
    redistribution_table(states)
    slips_table()
    measures = ((", ".join(each.members), describe(each)) for each in sufficient.retrofit)
    table("A retrofit that is enough", ("Members", "Measure"), measures)
    figure = Figure("", lambda canvas: draw(states, canvas), width_cm=22, height_cm=8)
    Path(__file__).with_name("utilisation.png").write_bytes(render_figure(figure, "en", "png"))


if __name__ == "__main__":
    main()
