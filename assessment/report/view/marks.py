"""An assessment's checks and doubts, as the view shows them on each member and element."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from assessment.core.doubts import Doubt, still_open
from assessment.core.text import Words
from assessment.core.wording import join
from assessment.phases.results import BETA_BOUND, Check
from assessment.phases.unshaken import unshaken_members
from assessment.report import terms
from assessment.report.cells import situation_name
from assessment.report.findings import Findings, situation_of
from assessment.report.view.scene import DrawnMember, Vector
from assessment.report.view.slab_panels import panel_checks

VERDICTS = ("inadequate", "undetermined", "adequate")

Say = Callable[[Words], str]


class Numbered(dict[Any, int]):
    """Gives each new key the next number, so that a page holds a repeated word once."""

    def __missing__(self, key: Hashable) -> int:
        return self.setdefault(key, len(self))


def results(findings: Findings, say: Say) -> dict[str, Any]:
    """A check is [place, mode, situation, phase 1, phase 2, β, β_req, verdict], and the worst comes first."""
    places, modes = Numbered(), Numbered()
    situations = {situation: number for number, situation in enumerate(findings.by_situation)}
    checks = defaultdict(list)
    panels, unshaken = panel_checks(findings), unshaken_members(findings.verification)
    own = [(check.member, "", check) for check in findings.ranked]
    borrowed = [(panel, check.member, check) for panel, each in panels.items() for check in each]
    for item, lender, check in (*own, *borrowed):
        if (check.event, check.member) not in unshaken:
            which = places[lender, check.place], modes[check.mode], situations[situation_of(check)]
            checks[item].append([*which, *_figures(check), VERDICTS.index(check.verdict)])
    return {
        "lastPhase": findings.last_phase,
        "betaBound": BETA_BOUND,
        "verdicts": VERDICTS,
        "places": [say(_place_words(*place)) for place in places],
        "modes": [say(terms.mode_name(name)) for name in modes],
        "situations": [[each.kind, say(situation_name(each, list(situations)))] for each in situations],
        "checks": list(checks.items()),
        "doubts": _doubts(findings, panels, say),
    }


def _place_words(member: str, place: str) -> Words:
    return join([*([member] if member else []), *([] if place == "section" else [terms.place_name(place)])])


def _figures(check: Check) -> list[float | str | None]:
    phase2, phase3 = check.phase2, check.phase3
    betas = (phase3.beta, phase3.beta_required) if phase3 else (None, None)
    ratios = check.phase1.utilisation, phase2.utilisation if phase2 else None
    return [_short(value) for value in (*ratios, *betas)]


def _short(value: float | None) -> float | str | None:
    """Four decimals tell a failing 1.0004 from 1. JSON has no infinity, so that goes by its name."""
    if value is None or math.isnan(value):
        return None
    return round(value, 4) if math.isfinite(value) else str(value).replace("inf", "Infinity")


def _doubts(findings: Findings, panels: Mapping[str, list[Check]], say: Say) -> list[dict[str, Any]]:
    def with_panels(members: set[str]) -> list[str]:
        beside = (name for name, checks in panels.items() if any(one.member in members for one in checks))
        return sorted({*members, *beside})

    return [
        {"situation": doubt.situation, "words": say(doubt.finding), "members": with_panels(members)}
        for doubt, members in doubted_members(findings.ranked, findings.assessment.doubts)
    ]


def doubted_members(checks: Iterable[Check], doubts: Iterable[Doubt]) -> list[tuple[Doubt, set[str]]]:
    """Of each open doubt. One that names a frame or a direction, and no member, has all it may touch."""
    frames = defaultdict(set)
    for check in checks:
        frames[check.frame].add(check.member)
    everyone = set().union(*frames.values())
    found = []
    for doubt in still_open(doubts):
        named = [{name} if name in everyone else frames.get(name, everyone) for name in doubt.figures]
        found.append((doubt, set().union(*named) or everyone))
    return found


def element_spot(hosts: Iterable[str], members: Mapping[str, DrawnMember]) -> tuple[Vector, int] | None:
    """The point and level at which an element's hosts meet: the top of a column, if it has no other."""
    own = [members[host] for host in hosts if host in members]
    ends = Counter(end for member in own for end in (member.end, member.start))
    if not ends:
        return None
    ((at, _),) = ends.most_common(1)
    return at, min(member.level for member in own if at in (member.start, member.end))
