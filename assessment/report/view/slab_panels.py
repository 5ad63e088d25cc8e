"""The panels of a flat slab have no checks of their own: they show those of their strips and supports."""

from collections import defaultdict

from assessment.demand.flat_slabs import strips_along
from assessment.phases.results import Check
from assessment.report.findings import Findings, situation_of


def panel_checks(findings: Findings) -> dict[str, list[Check]]:
    """For each panel, worst first: the worst check of each mode and situation, and the most utilised."""
    building = findings.building
    if building.structure is None or not building.strips:
        return {}
    beside = defaultdict(list)
    for panel in building.structure.layout().floors:
        for strip in strips_along(building, panel):
            beside[strip].append(panel.id)
    alike = defaultdict(list)
    for check in findings.ranked:
        element = findings.place(check).element
        parts = (check.member,) if element is None else element.hosts
        for name in dict.fromkeys(name for part in parts for name in beside.get(part, ())):
            alike[name, check.mode, situation_of(check)].append(check)
    found: dict[str, list[Check]] = defaultdict(list)
    for (name, *_), checks in alike.items():
        highest = max(checks, key=lambda check: check.phase1.utilisation)
        found[name] += [checks[0]] if highest is checks[0] else [checks[0], highest]
    return {name: sorted(checks, key=lambda check: check.severity) for name, checks in found.items()}
