"""The part of a calibration's report that says what was calibrated, and how."""

from collections.abc import Sequence

import numpy as np

from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.jobs.calibration import CalibrationRun
from assessment.report.document import Block, Bullets, Facts, Section, Table
from reliability.arrays import Values
from reliability.calibration import Calibration, Group
from reliability.dependence import MEASURES, Copula, Correlation

_GROUPS_SHOWN = 30
_TERMS = {"beta": "(β − β~t~)²", "pf": "(P~f~ − P~f,t~)²", "log_pf": "(log~10~ P~f~ − log~10~ P~f,t~)²"}


def model_section(run: CalibrationRun) -> Section:
    groups = run.definition.groups
    blocks: list[Block] = [Bullets(_method(run.calibration)), _equations(groups), _variables(groups)]
    return Section(tr("Format, models and method"), blocks)


def _method(calibration: Calibration) -> list[Words]:
    penalty = phrase(
        " A term below the target is multiplied by {k:g} (C.7.2.3).", k=calibration.shortfall_weight
    )
    items: list[Words] = [
        tr(
            "Each member is sized so that its design equation (C.33) is zero, with the variables at their "
            "characteristic values. Of several equations, the worst governs. Its β is by FORM."
        ),
        phrase(
            "D is the sum over the members of weight × {term}, with β~t~ = {target:g} unless a group has its "
            "own.{penalty}",
            term=formula(_TERMS[calibration.measure]),
            target=calibration.target_beta,
            penalty="" if calibration.shortfall_weight == 1 else penalty,
        ),
        tr("β is nominal: the factors hold only with these probabilistic models (C.4.3.2)."),
    ]
    if (check := calibration.simulation) is not None:
        gaps = check.sampled_betas - check.form_betas
        if (gaps := gaps[np.isfinite(gaps)]).size:
            items.append(
                phrase(
                    "For {count} of the members, β by importance sampling less β by FORM is {low:+.2f} to "
                    "{high:+.2f}. The others were not simulated.",
                    count=gaps.size,
                    low=gaps.min(),
                    high=gaps.max(),
                )
            )
    return items


def _equations(groups: Sequence[Group]) -> Facts:
    users: dict[tuple[Text, str], list[str]] = {}
    for group in groups:
        design = phrase("Design equation for {z}", z=group.parameter)
        lines = [(design, str(text)) for text in group.equations]
        lines += [(tr("Limit state function"), str(text)) for text in group.limit_states]
        lines += [(tr("Factor"), f"{name} = {factor}") for name, factor in group.aliases.items()]
        lines += [(tr("Correlation"), _correlation(pair)) for pair in group.dependence]
        for line in lines:
            users.setdefault(line, []).append(group.name)
    return Facts(
        [
            (label, join(filter(None, [text, _among(names, groups)]), "\n"))
            for (label, text), names in users.items()
        ]
    )


def _correlation(pair: Correlation | Copula) -> str:
    given = (f"{measure} = {value:g}" for measure in MEASURES if (value := getattr(pair, measure, None)))
    return ", ".join([*pair.names, *given])


def _variables(groups: Sequence[Group]) -> Table:
    users: dict[tuple[Words, ...], list[str]] = {}
    for group in groups:
        for name, variable in group.variables.items():
            values = (variable.mean, variable.std, group.characteristic.get(name, variable.mean))
            users.setdefault((name, type(variable).__name__, *map(_span, values)), []).append(group.name)
    header: list[Words] = [
        "Variable",
        tr("Distribution"),
        tr("Mean"),
        tr("Standard deviation"),
        tr("Characteristic"),
    ]
    order = list(dict.fromkeys(row[0] for row in users))
    rows = [[*row, _among(users[row], groups)] for row in sorted(users, key=lambda row: order.index(row[0]))]
    caption = tr("Basic variables")
    if len(groups) == 1:
        return Table(caption, header, [row[:-1] for row in rows])
    return Table(caption, [*header, tr("Only in")], rows)


def _among(names: Sequence[str], groups: Sequence[Group]) -> str:
    """The groups that something holds for, unless it holds for all."""
    if len(names) >= len(groups):
        return ""
    return "(" + "; ".join(names[:_GROUPS_SHOWN]) + ("; …)" if len(names) > _GROUPS_SHOWN else ")")


def _span(values: Values) -> Text:
    low, high = float(np.min(values)), float(np.max(values))
    if np.isclose(low, high, rtol=1e-9, atol=0):
        return number(low, ".4g")
    return phrase("{low:.4g} to {high:.4g}", low=low, high=high)
