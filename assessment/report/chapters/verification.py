"""The load-bearing capacity, phase by phase and situation by situation (DB-SE D.5.2)."""

from collections import Counter, defaultdict
from itertools import zip_longest

from assessment.core.text import Text, Words
from assessment.core.wording import join, number, phrase, tr
from assessment.modes import MODES
from assessment.phases.results import SystemReliability
from assessment.phases.situations import Situation
from assessment.phases.unshaken import unshaken_members
from assessment.report import terms
from assessment.report.cells import (
    beta_words,
    result_cell,
    situation_name,
    situation_title,
    value_range,
)
from assessment.report.chapters.check_list import check_list
from assessment.report.chapters.governing_checks import governing_checks
from assessment.report.chapters.interaction import interaction_figure
from assessment.report.chapters.maps import situation_figures
from assessment.report.chapters.members import member_table
from assessment.report.chapters.redistribution import redistribution
from assessment.report.chapters.worked_checks import worked_checks
from assessment.report.chapters.workings import UNITS
from assessment.report.document import Annexed, Block, Cell, Paragraph, Section, Table, Tone
from assessment.report.findings import Findings
from assessment.report.plans import result_plans

_IN_THE_BODY, _MEMBERS_SHOWN = 6, 30
_SITUATIONS_DRAWN = 4
_SYSTEMS_SHOWN = 12


def load_bearing_capacity(findings: Findings) -> list[Block]:
    if not findings.ranked:
        return []
    situations = list(findings.by_situation)
    drawn = sorted(situations, key=lambda one: findings.by_situation[one][0].severity)[:_SITUATIONS_DRAWN]
    opening = [Paragraph(_criterion(findings)), _counts(findings), *_factors(findings), *_details(findings)]
    redistributed = redistribution(findings)
    opening += [block for block in redistributed if isinstance(block, Annexed)]
    blocks: list[Block] = [Section(tr("Load-bearing capacity"), opening)]
    for situation in situations:
        content = _in_situation(findings, situation, is_drawn=situation in drawn)
        blocks.append(
            Section(
                situation_title(situation, situations), content, anchor=findings.situation_anchor(situation)
            )
        )
    return [*blocks, *(block for block in redistributed if isinstance(block, Section))]


def _details(findings: Findings) -> list[Block]:
    return [
        *worked_checks(findings),
        *check_list(findings),
        Annexed("results", tr("Axial force and bending"), interaction_figure(findings)),
        *_systems(findings),
    ]


def _in_situation(findings: Findings, situation: Situation, *, is_drawn: bool) -> list[Block]:
    """The body has the plans or, where there are none, the worst frame."""
    plans = result_plans(findings, situation) if is_drawn else []
    figures = [*plans, *situation_figures(findings, situation)] if is_drawn else []
    members, name = (
        list(findings.members[situation].values()),
        situation_name(situation, list(findings.members)),
    )
    caption = phrase("The worst members in the {situation} situation.", situation=name)
    worst = member_table(findings, caption, members[:_IN_THE_BODY], total=len(members))
    details = figures[len(plans) or 1 :]
    if len(members) > _IN_THE_BODY:
        caption = phrase("The worst check of each member in the {situation} situation.", situation=name)
        details.append(member_table(findings, caption, members[:_MEMBERS_SHOWN], total=len(members)))
    return [
        *_yardstick(findings, situation),
        *figures[: len(plans) or 1],
        worst,
        Annexed("results", situation_title(situation, list(findings.members)), details),
        *governing_checks(findings, situation),
    ]


def _criterion(findings: Findings) -> Text:
    factors = phrase(
        "With partial factors, a check passes when its utilisation E~d~/R~d~ does not exceed 1 (eq. 4.2)."
    )
    reliability = phrase(
        "In phase 3 it passes when β ≥ β~req~ = β~adm~ + (β~t~ − 3.8), where β~adm~ is that of the strict "
        "design."
    )
    worked = tr("The governing checks are worked through below, for phase 1.")
    return join([factors, *([reliability] if findings.last_phase == 3 else []), worked, UNITS], " ")


def _counts(findings: Findings) -> Table:
    situations, phases = list(findings.by_situation), range(findings.last_phase)
    has_undetermined = any(check.verdict == "undetermined" for check in findings.ranked)
    rows: list[list[Words | Cell]] = []
    for situation, ranked in findings.by_situation.items():
        for mode in MODES:
            if checks := [check for check in ranked if check.mode == mode.name]:
                verdicts = Counter(check.verdict for check in checks)
                failed = [sum(not check.passed_phases[phase] for check in checks) for phase in phases[:-1]]
                counts = [_count(count, "bad") for count in (*failed, verdicts["inadequate"])]
                counts += [_count(verdicts["undetermined"], "warning")] if has_undetermined else []
                name = situation_name(situation, situations)
                rows.append([name, mode.title, number(len(checks), ","), *counts, result_cell(checks)])
    header: list[Words] = [terms.SITUATION, terms.MODE, tr("Checks")]
    header += [phrase("Failing, phase\u00a0{n}", n=phase + 1) for phase in phases]
    header += [tr("Undetermined")] if has_undetermined else []
    return Table(
        tr("Number of checks, by phase."),
        [*header, terms.RESULT],
        rows,
    )


def _count(count: int, tone: Tone) -> Cell:
    return Cell(number(count, ","), tone if count else "plain")


def _factors(findings: Findings) -> list[Block]:
    if findings.last_phase == 1:
        return []
    persistent = [check for check in findings.verification.checks if check.event is None and check.phase2]
    pairs = {id(check.phase2.factors): (check.phase1, check.phase2) for check in persistent if check.phase2}
    values: dict[str, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    for first, second in pairs.values():
        for name, factor in second.factors.items():
            values[name][0].append(first.factors[name])
            values[name][1].append(factor)
    if not values:
        return []
    if all(value_range(code, ".3f") == value_range(own, ".3f") for code, own in values.values()):
        same = tr(
            "The particularised factors of phase 2 equal the code's, so both phases give the same result."
        )
        return [Paragraph(same)]
    table = Table(
        tr("Partial factors in the persistent situation (D.5.2.1 and D.5.2.2)."),
        [
            tr("Material or action"),
            tr("Phase 1: the code's"),
            tr("Phase 2: particularised"),
        ],
        [[name, value_range(code, ".3f"), value_range(own, ".3f")] for name, (code, own) in values.items()],
    )
    return [Annexed("analysis", tr("Partial factors"), [table])]


def _yardstick(findings: Findings, situation: Situation) -> list[Block]:
    """Why a β far below Table C.2 can pass."""
    if findings.last_phase < 3 or situation.kind == "persistent":
        return []
    if situation.kind == "seismic":
        words = phrase(
            "A member designed strictly for the earthquake has a β well below Table C.2, so β is compared "
            "with β~req~ and not with β~t~ (C.4.3.2). It refers to 50 years at least."
        )
    else:
        words = phrase(
            "Here β supposes that the event occurs, so it is compared with β~req~ and not with β~t~."
        )
    return [Paragraph(words)]


def _loaded_systems(findings: Findings) -> list[SystemReliability]:
    """The worst of each situation first, then the second worst of each, and so on."""
    unshaken = unshaken_members(findings.verification)
    loaded = {(one.frame, one.event) for one in findings.ranked if (one.event, one.member) not in unshaken}
    by_event = defaultdict(list)
    for system in sorted(findings.verification.systems, key=lambda system: system.beta):
        if system.components > 1 and (system.frame, system.event) in loaded:
            by_event[system.event].append(system)
    return [system for rank in zip_longest(*by_event.values()) for system in rank if system is not None]


def _systems(findings: Findings) -> list[Block]:
    systems = _loaded_systems(findings)
    if not systems:
        return []
    rows = [
        [
            system.frame or tr("members in no frame"),
            terms.SITUATIONS[system.situation],
            number(system.components, ","),
            number(system.years, "g"),
            beta_words(system.beta),
            beta_words(system.beta_lower),
            beta_words(system.beta_upper),
        ]
        for system in sorted(systems[:_SYSTEMS_SHOWN], key=lambda system: (system.situation, system.beta))
    ]
    opening = tr(
        "Taken as a series system, a structure fails when any of its sections does, so its β is no higher "
        "than that of the weakest. Where moments are redistributed, a yielding hinge is no failure: the "
        "system is taken on the most even forces that the hinges allow. It is given for information only."
    )
    header = [
        tr("System"),
        terms.SITUATION,
        tr("Components"),
        tr("Years"),
        tr("β of the system"),
        tr("Lower bound"),
        tr("Upper bound"),
    ]
    lacking = {(check.frame, check.situation) for check in findings.ranked if check.verdict != "adequate"}
    lacking -= {(system.frame, system.situation) for system in findings.verification.systems}
    note = tr("A frame is left out where one of its checks has no β; it may be the weakest.")
    caption = tr("Reliability as a system (C.3.1.5).")
    notes = [note] if lacking else []
    if any(system.beta < 0 for system in systems[:_SYSTEMS_SHOWN]):
        notes.append(
            tr(
                "A negative β means that some section is more likely to fail in those years than not. It is "
                "not the probability of collapse, and how far below zero it lies says little."
            )
        )
    table = Table(caption, header, rows, note=join(notes, " ") if notes else None, total=len(systems))
    return [Annexed("results", tr("Reliability of the whole"), [Paragraph(opening), table])]
