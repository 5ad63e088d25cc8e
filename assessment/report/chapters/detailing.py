"""Seismic detailing: the rules that fail, the data that are missing, and every clause that was applied."""

from collections import Counter

from assessment.analyses.detailing import Detailing, DetailingCheck
from assessment.analyses.detailing.result import Failure, MissingKey, clause_order
from assessment.core.digits import NO_VALUE
from assessment.core.text import Words
from assessment.core.wording import formula, join, names, number, phrase, tr
from assessment.report.document import Annexed, Block, Cell, Note, Section, Table, Tone
from assessment.report.terms import CLAUSE, MEMBERS

TITLE = tr("Seismic detailing")
_RULE = tr("Rule")
_TONES: dict[str, Tone] = {"pass": "good", "fail": "bad", "no data": "warning"}
_RELATIONS = {">=": "≥ ", "<=": "≤ ", ">": "> ", "<": "< ", "is": ""}
_UNITS = {"mm2": "mm²", "mm2/m": "mm²/m", "deg": "°"}
_YES_NO = {True: tr("yes"), False: tr("no")}
_TOPICS = {
    "3.2": tr("Short columns"),
    "4": tr("Materials"),
    "5.1": tr("Beam or column"),
    "5.2": tr("Size of beams"),
    "5.3": tr("Size of columns"),
    "5.4": tr("Bending"),
    "5.5": tr("Shear"),
    "5.6.1": tr("Reinforcement of beams"),
    "5.6.2": tr("Reinforcement of columns"),
    "5.7": tr("Joints"),
    "6.11": tr("Coupling beams"),
    "6": tr("Walls"),
    "7": tr("Diaphragms"),
    "8": tr("Prestressed members"),
}


def chapter(result: Detailing) -> Section:
    blocks: list[Block] = [Note(result.headline, _TONES[result.status]), *map(Note, result.overclaims)]
    blocks.append(Annexed("further", TITLE, [_summary(result)]))
    if failed := result.failures():
        blocks.append(Annexed("further", TITLE, [_failures(failed)]))
    if missing := result.missing():
        blocks.append(Annexed("file", TITLE, [_missing(missing)]))
    return Section(TITLE, blocks)


def _summary(result: Detailing) -> Table:
    topics = {clause: _topic(clause) for clause in {check.clause for check in result.checks}}
    counts: Counter[tuple[str, str]] = Counter(
        (topics[check.clause], check.status) for check in result.checks
    )

    def cell(topic: str, status: str) -> Cell:
        count = counts[topic, status]
        return Cell(number(count, ",d"), _TONES[status] if count else "muted")

    return Table(
        phrase(
            "Checks by INPRES-CIRSOC 103 Part II (1991) in zone {zone}, where Z = {Z:.2f}",
            zone=result.zone,
            Z=result.Z,
        ),
        [
            tr("Subject (clause)"),
            tr("Fail"),
            tr("No data"),
            tr("Pass"),
        ],
        [
            [
                formula("{name} ({clause})", name=_TOPICS[topic], clause=topic),
                *(cell(topic, status) for status in ("fail", "no data", "pass")),
            ]
            for topic in sorted(set(topics.values()), key=clause_order)
        ],
    )


def _topic(clause: str) -> str:
    return next(topic for topic in _TOPICS if f"{clause}.".startswith(f"{topic}."))


def _failures(failures: list[Failure]) -> Table:
    return Table(
        tr("Rules that are not met, each with its worst member"),
        [CLAUSE, _RULE, tr("Provided"), tr("Required"), MEMBERS],
        [
            [
                _article(each.worst),
                _rule(each.worst),
                Cell(_value(each.worst.provided), "bad"),
                join([_RELATIONS[each.worst.relation], _value(each.worst.required)], ""),
                _members(each),
            ]
            for each in failures
        ],
        limit=len(failures),
    )


def _missing(keys: list[MissingKey]) -> Table:
    return Table(
        tr("Data that are missing. A rule with no data is neither met nor broken"),
        [tr("Key that supplies it"), tr("Clauses"), MEMBERS],
        [
            [
                each.key,
                formula("§\u00a0{clauses}", clauses=names(each.clauses)),
                number(len(each.members), ",d"),
            ]
            for each in keys
        ],
    )


def _article(check: DetailingCheck) -> Words:
    return formula("§\u00a0{article}", article=check.article.replace(" ", "\u00a0"))


def _rule(check: DetailingCheck) -> Words:
    unit = _UNITS.get(check.unit, check.unit)
    return formula("{rule} ({unit})", rule=check.rule, unit=unit) if unit else check.rule


def _value(value: float | bool | None) -> Words:
    if value is None or isinstance(value, bool):
        return NO_VALUE if value is None else _YES_NO[value]
    return number(value, ",.0f" if abs(value) >= 100 or float(value).is_integer() else ".3g")


def _members(failure: Failure) -> Words:
    others = failure.members[1:]
    worst = formula("**{name}**", name=failure.worst.member)
    return join([worst, names(others)]) if others else worst
