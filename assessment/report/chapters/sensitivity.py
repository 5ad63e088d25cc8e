"""Which uncertainties decide the governing checks, and so which measurement would help."""

from collections.abc import Mapping

from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, tr
from assessment.phases.results import Check, VariableInfo
from assessment.report import palette, terms
from assessment.report.cells import check_name, situation_name
from assessment.report.document import Annexed, Block, Figure, Paragraph, Section, Table
from assessment.report.figures import Canvas
from assessment.report.findings import Findings, situation_of

_CHECKS = 4
_VARIABLES = 9
_WORTH_MEASURING = 0.03
_LONGEST_LABEL = 44


def sensitivity(findings: Findings) -> list[Block]:
    with_alpha = [check for check in findings.worst_by_mode if check.phase3 and check.phase3.alpha]
    chosen = sorted(with_alpha, key=lambda check: check.severity)[:_CHECKS]
    checks = [check for check in with_alpha if any(check is one for one in chosen)]
    if not checks:
        return []
    opening = tr(
        "α² is each variable's share in the uncertainty of a check (C.15). Measuring a variable with a small "
        "α² hardly moves β, unless its value proves to be far from the one assumed."
    )
    rows = [
        [
            formula(
                "{check}; {situation}",
                check=check_name(check),
                situation=situation_name(situation_of(check), list(findings.by_situation)),
            ),
            *lesson(_shares(check), findings.verification.variables),
        ]
        for check in checks
    ]
    header = [
        terms.CHECK,
        tr("Largest uncertainty"),
        tr("Worth measuring"),
        tr("Tests would add little"),
    ]
    table = Table(tr("What α² says about each measurement."), header, rows)
    title = tr("Which measurement would help")
    return [
        Section(title, [Paragraph(opening), table, Annexed("results", title, [_figure(findings, checks)])])
    ]


def lesson(shares: Mapping[str, float], variables: Mapping[str, VariableInfo]) -> tuple[Words, Words, Words]:
    """From α²: the largest, the variables worth measuring and how, and the materials not worth testing."""
    ranked = sorted(shares, key=lambda name: -shares[name])

    def with_share(name: str) -> Text:
        return formula("{label} ({share})", label=variables[name].label, share=_percentage(shares[name]))

    measurable = [name for name in ranked if _is_measurable(variables[name])]
    useful = [name for name in measurable if shares[name] >= _WORTH_MEASURING]
    advice = [
        formula("{what}: {how}", what=with_share(name), how=variables[name].measurement)
        for name in useful[:3]
    ]
    idle = [
        with_share(name) for name in measurable if name not in useful and variables[name].role == "material"
    ]
    nothing = tr("nothing measurable weighs enough")
    return (
        with_share(ranked[0]),
        join(advice, "; ") if advice else nothing,
        join(idle[:4], "; ") if idle else NO_VALUE,
    )


def _percentage(share: float) -> Text:
    return number(share, ".0%") if share >= 0.01 else formula("<\u00a0{least:.0%}", least=0.01)


def _shares(check: Check) -> dict[str, float]:
    return {name: alpha**2 for name, alpha in check.phase3.alpha.items()} if check.phase3 else {}


def _figure(findings: Findings, checks: list[Check]) -> Figure:
    variables, shares = findings.verification.variables, [_shares(check) for check in checks]
    largest = {name: max(one.get(name, 0.0) for one in shares) for one in shares for name in one}
    shown = sorted(largest, key=lambda name: -largest[name])[:_VARIABLES]
    longest = 1.4 * max(largest.values())

    def draw(canvas: Canvas) -> None:
        # One set of axes for every check, side by side: each further set would cost as much as a figure.
        axes = canvas.axes(xticks=[], xlim=(0, len(checks) * longest), ylim=(len(shown) - 0.4, -0.6))
        axes.set_yticks(
            range(len(shown)),
            [canvas.wrapped(variables[name].label, _LONGEST_LABEL) for name in shown],
            linespacing=0.95,
        )
        axes.tick_params(length=0, labelcolor=palette.INK)
        axes.spines[:].set_visible(False)
        axes.grid(False)
        colours = [palette.AMBER if _is_measurable(variables[name]) else palette.BLUE for name in shown]
        for column, (check, share) in enumerate(zip(checks, shares, strict=True)):
            left, values = column * longest, [share.get(name, 0.0) for name in shown]
            axes.hlines(range(len(shown)), left, [left + value for value in values], colours, linewidth=9)
            axes.axvline(left, color=palette.MUTED, linewidth=0.6, clip_on=False)
            for row, name in enumerate(shown):
                if name in share:
                    words = canvas.say(_percentage(share[name]))
                    axes.text(
                        left + share[name] + 0.02 * longest,
                        row,
                        words,
                        va="center",
                        fontsize=7,
                        in_layout=False,
                    )
            situation = situation_name(situation_of(check), list(findings.by_situation))
            lines = join([check.member, terms.mode_name(check.mode)]), situation
            title = "\n".join(canvas.wrapped(line, 72 // len(checks), lines=3) for line in lines)
            axes.text(left, -0.8, title, fontsize=7.5, fontweight="bold")

    caption = tr("α² of the governing checks, by FORM. Amber marks what can be measured on site.")
    return Figure(caption, draw, width_cm=min(17, 9 + 3 * len(checks)), height_cm=1.6 + 0.58 * len(shown))


def _is_measurable(variable: VariableInfo) -> bool:
    """A load test, which narrows θ_R, is a decision with a risk of its own and not a measurement."""
    return variable.measurement is not None and variable.role != "model"
