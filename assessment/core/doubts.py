"""What the file itself puts in question, and the engineer's written answers to it.

A doubt's id names its members and their figures. An answer is filed under that id, so it covers those members
up to those figures, and lapses when one grows or another member joins them.
"""

import hashlib
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context
from typing import Any, Literal

from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import join

_MEMBERS_NAMED = 4
"""An id of more members gives their number and a checksum, so that it stays short enough to copy."""
_FIGURE = r"(-?\d+(?:\.\d+)?|inf)"
_THREE_DIGITS_UP = Context(prec=3, rounding=ROUND_CEILING)


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """An assumption that may be false, or something unchecked that may govern. It stops a pass."""

    kind: str
    """A short name in lower case, such as `torsion`."""
    situation: Literal["persistent", "accidental", "seismic"]
    """The kind of design situation whose verdict it puts in doubt."""
    finding: Text
    """What the file shows, with its figures."""
    remedy: Text
    """How to settle it."""
    figures: Mapping[str, float]
    """One figure for each member or frame concerned. A greater one is worse."""
    answerable: bool = True
    """False for a computed failure, which no written answer overrides."""
    answer: Text | None = None
    """The engineer's justification, where the file has one that covers these figures."""

    @property
    def justified(self) -> bool:
        return self.answer is not None

    @property
    def id(self) -> str:
        """The key of its answer under `[justified]`."""
        terms = ", ".join(f"{label} {_rounded_up(figure)}" for label, figure in self._terms().items())
        return f"{self._heading}: {terms}" if terms else self._heading

    @property
    def sentence(self) -> Text:
        return join([self.finding, self.remedy], " ")

    def is_subject_of(self, key: str) -> bool:
        """Whether an answer under `key` was written for this kind of doubt, whatever its figures."""
        return key.partition(":")[0].strip() in (self._heading, self.kind)

    def is_covered_by(self, key: str) -> bool:
        """Whether `key` names all of its members, each with a figure no smaller than it has now."""
        if not self.answerable or key.partition(":")[0] != self._heading:
            return False
        for label, figure in self._terms().items():
            stated = re.search(rf"[:,] {re.escape(label)} {_FIGURE}(?=, |$)", key)
            if stated is None or not _without_noise(figure) <= float(stated[1]):
                return False
        return True

    def to_dict(self) -> dict[str, Any]:
        return {"id": self.id, "justified": self.justified, **vars(self)}

    @property
    def _heading(self) -> str:
        return self.kind if self.situation == "persistent" else f"{self.kind} ({self.situation})"

    def _terms(self) -> dict[str, float]:
        figures = {
            name: math.inf if math.isnan(self.figures[name]) else float(self.figures[name])
            for name in sorted(self.figures)
        }
        if len(figures) <= _MEMBERS_NAMED:
            return figures
        checksum = hashlib.sha256("\n".join(figures).encode(errors="replace")).hexdigest()[:6]
        return {
            f"{len(figures)} members #{checksum} worst": max(figures.values()),
            "mean": math.fsum(figures.values()) / len(figures),
        }


def answered(doubts: Iterable[Doubt], answers: Mapping[str, Text]) -> tuple[Doubt, ...]:
    """Each doubt once, with the first of the file's answers that covers it."""
    distinct = {(doubt.id, doubt.finding.en): doubt for doubt in doubts}
    return tuple(
        replace(doubt, answer=next((text for key, text in answers.items() if doubt.is_covered_by(key)), None))
        for doubt in distinct.values()
    )


def still_open(doubts: Iterable[Doubt]) -> list[Doubt]:
    return [doubt for doubt in doubts if not doubt.justified]


def unless_doubted(verdict: Verdict, doubts: Iterable[Doubt]) -> Verdict:
    """An open doubt stops a pass, and never lifts a failure."""
    return "undetermined" if verdict == "adequate" and still_open(doubts) else verdict


def _without_noise(figure: float) -> float:
    """Another machine's last digits must not make an answer lapse."""
    return float(f"{figure:.8g}")


def _rounded_up(figure: float) -> str:
    if not math.isfinite(figure):
        return "inf"
    return format(_THREE_DIGITS_UP.create_decimal(repr(_without_noise(figure))).normalize(), "f")
