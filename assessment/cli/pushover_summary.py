"""What `fiable pushover` and `fiable risk` print below their headlines."""

from typing import TYPE_CHECKING

from assessment.cli.console import (
    figure,
    print_table,
    tell,
)
from assessment.core.wording import formula, join, phrase, tr

if TYPE_CHECKING:
    from assessment.analyses.nonlinear import PushoverResult, RiskResult
    from assessment.analyses.nonlinear.results import Push

_MEMBERS_SHOWN = 8
_VERDICTS = {True: tr("meets"), False: tr("does not meet"), None: tr("not known")}


def print_pushover(result: "PushoverResult") -> None:
    from assessment.analyses.nonlinear.notes import MODE_NAMES, limit_cause, push_name
    from assessment.report import terms
    from assessment.report.chapters.pushover_figures import METHOD_NAMES, STATE_NAMES

    def millimetres(value: float | None) -> str:
        return figure(None if value is None else 1e3 * value, ".1f")

    def row(push: "Push") -> list[object]:
        limit = push.limits.get(result.limit_state)
        targets = [millimetres(each.displacement_m) for each in push.targets.values()] or ["-"] * 4
        at_limit = [millimetres(limit.displacement_m), limit_cause(limit)] if limit else ["-", "-"]
        return [push_name(push), figure(push.peak_kn, ".1f"), *targets, *at_limit, _VERDICTS[push.acceptable]]

    if result.before is not None:
        tell(phrase("**Before retrofit.** {then}", then=result.before.headline))
    for direction in result.directions:
        modes = (
            formula("{T:.3f} s ({m:.0%})", T=mode.period_s, m=mode.mass_ratio) for mode in direction.modes[:3]
        )
        heading = phrase(
            "Direction {name}: {kn:,.0f} kN; periods (mass) {modes}.",
            name=direction.name,
            kn=float(direction.weights_kn.sum()),
            modes=join(modes, "; "),
        )
        units = tr("Displacements of level {level}, in mm; a dash is no performance point.")
        tell("", heading, units.format(level=direction.control_level))
        header = [
            tr("Push"),
            tr("Peak (kN)"),
            *METHOD_NAMES.values(),
            tr("Limit"),
            tr("Set by"),
            terms.RESULT,
        ]
        print_table(header, map(row, direction.pushes))
    push = result.governing
    if notable := [member for member in push.members if member.hinge.state != "elastic"][:_MEMBERS_SHOWN]:
        worst = tr("Worst members at {mm} mm of the push {name}:")
        tell("", worst.format(mm=millimetres(push.checked_at_m), name=push_name(push)))
        print_table(
            [
                terms.MEMBER,
                terms.PLACE,
                terms.MODE,
                tr("State"),
                tr("Plastic (mrad)"),
                tr("Limit (mrad)"),
                "V/VR",
            ],
            (
                [
                    each.member,
                    terms.PLACES[each.hinge.place],
                    MODE_NAMES[each.hinge.mode],
                    STATE_NAMES[each.hinge.state],
                    millimetres(each.hinge.deformation),
                    millimetres(each.hinge.limits[result.limit_state]),
                    figure(each.shear_ratio),
                ]
                for each in notable
            ),
        )


def print_risk(result: "RiskResult") -> None:
    from assessment.analyses.nonlinear.notes import LIMIT_STATE_NAMES

    effort = tr("{samples:,} samples, {pushovers:,} pushovers. Medians are multiples of the design Sa.")
    tell(effort.format(samples=result.samples, pushovers=result.pushovers))
    print_table(
        [
            tr("Limit state"),
            tr("Median"),
            tr("Dispersion"),
            tr("Annual rate"),
            tr("CoV"),
            tr("Annual β"),
            phrase("β, {years:g} years", years=result.limit_states["collapse"].years),
        ],
        (
            [
                join([LIMIT_STATE_NAMES[state], *[tr("before retrofit")] * (each is not result)]),
                figure(found.fragility.median) if found.fragility else "-",
                figure(found.fragility.dispersion) if found.fragility else "-",
                figure(found.annual_rate, ".2e"),
                figure(found.cov, ".0%"),
                figure(found.annual_beta),
                figure(found.beta),
            ]
            for each in filter(None, (result, result.before))
            for state, found in each.limit_states.items()
        ),
    )
