"""The admissible imposed load of each floor, beside its use (DB-SE D.8.2)."""

import re
from collections.abc import Sequence

from assessment.analyses.admissible import AdmissibleLoad, Limit, OtherUse
from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.evaluation.floor_loads import as_proposed, conditions, limit_words, load_words, use_words
from assessment.report.chapters.load_by_hand import load_by_hand
from assessment.report.document import Block, Cell, Paragraph, Table
from assessment.report.findings import Findings

_WHEN = {"today": tr("Today's use"), "proposed": tr("Proposed use")}


def floor_loads(findings: Findings) -> list[Block]:
    loads = findings.assessment.measures.admissible_loads
    if not loads:
        return []
    differ = any(load.together_kn_m2 != load.kn_m2 for load in loads)
    header = [tr("Floor"), tr("Action"), tr("Assessed"), tr("Admissible")]
    header += [tr("All floors at once")] * differ + [tr("Set by"), tr("Deflection (mm)")]
    rows: list[list[Words | Cell]] = [
        [
            _floor(load),
            load.action,
            number(load.assessed_kn_m2),
            Cell(load_words(load.kn_m2, is_bound=load.is_bound), "good" if _is_enough(load) else "bad"),
            *[load_words(load.together_kn_m2)] * differ,
            NO_VALUE if load.governing is None else limit_words(load.governing),
            _deflection(load),
        ]
        for load in loads
    ]
    table = Table(
        tr("Admissible imposed load of each floor, in kN/m²."),
        header,
        rows,
        note=tr(
            "Characteristic loads, rounded down, from the ultimate checks. The deflection under the "
            "admissible load is given over its limit, and does not set that load."
        ),
    )
    said = list(conditions(loads, findings.building))
    return [
        table,
        *_uses(loads),
        *load_by_hand(findings, loads),
        *([Paragraph(join(said, " "))] if said else []),
    ]


def _floor(load: AdmissibleLoad) -> Text:
    """With no article, which its name has for use in a sentence."""
    level = re.fullmatch(r"level (\d+)(.*)", load.name.en) if load.covers == "structure" else None
    return load.name if level is None else join([phrase("Floor {level}", level=level[1]), level[2]], "")


def _is_enough(load: AdmissibleLoad) -> bool:
    return load.kn_m2 is not None and load.kn_m2 >= load.assessed_kn_m2


def _deflection(load: AdmissibleLoad) -> Words | Cell:
    if (check := load.deflection) is None:
        return tr("not checked")
    words = formula("{value:.1f} / {limit:.1f}", value=check.value, limit=check.limit)
    return Cell(words, "plain" if check.verdict == "adequate" else "bad")


def _uses(loads: Sequence[AdmissibleLoad]) -> list[Block]:
    rows = [_use_row(load, use) for load in loads for use in load.uses]
    header = [
        tr("Floor"),
        tr("Today's use"),
        tr("Proposed use"),
        tr("Admissible"),
        tr("Answer"),
    ]
    note = tr(
        "The use that the file does not assess is checked with its own concentrated load and its own ψ."
    )
    return [Table(tr("Today's use beside the proposed one."), header, rows, note=note)] if rows else []


def _use_row(load: AdmissibleLoad, use: OtherUse) -> list[Words | Cell]:
    assessed = formula("{action}, {load:g}\u00a0kN/m²", action=load.action, load=load.assessed_kn_m2)
    both = (assessed, use_words(use)) if use.when == "proposed" else (use_words(use), assessed)
    own = as_proposed(load)
    answers = {use.when: use.fails} | (
        {"today" if use.when == "proposed" else "proposed": own.fails} if own else {}
    )
    sentences = [_answer(_WHEN[when], answers[when]) for when in _WHEN if when in answers]
    answer = Cell(join(sentences, ". "), "bad" if any(answers.values()) else "good")
    return [_floor(load), *both, load_words(load.kn_m2, is_bound=load.is_bound), answer]


def _answer(use: Text, fails: Limit | None) -> Text:
    if fails is None:
        return phrase("{use}: admissible", use=use)
    return phrase("{use}: not admissible ({limit})", use=use, limit=limit_words(fails))
