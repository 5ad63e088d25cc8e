"""A portfolio's rows, and their order."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

from assessment.core.borrowed import text_of
from assessment.core.text import Text, Versions
from assessment.evaluation import Assessment
from assessment.files.output import plain
from assessment.files.toml import FORMAT
from reliability.sentences import assembled

if TYPE_CHECKING:
    import pandas as pd

_ORDER = ("inadequate", "undetermined", "adequate", "error")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One building. The member, mode, situation and β are those of its worst check."""

    rank: int | None = None
    """Its position in the ranking, from 1 for the first to attend to. None if it is not ranked."""
    file: str
    """The name of its building file."""
    name: str | None = None
    """The building's name."""
    verdict: Literal["adequate", "inadequate", "undetermined", "error"]
    """The building's verdict, or `error` where it could not be assessed."""
    verdict_before_retrofit: str | None = None
    """Where the file has a retrofit. The rest of the row is with it built."""
    beta_shortfall: float | None = None
    """β_required − β: positive where the building falls short."""
    is_over_iso: float | None = None
    """The least of any storey and direction, where the file asks for the seismic index."""
    index_rank: int | None = None
    """Its position by `is_over_iso`, from 1 for the lowest."""
    member: str | None = None
    """The id of the member that has the worst check."""
    mode: str | None = None
    """The failure mode of that check."""
    situation: str | None = None
    """The kind of design situation of that check."""
    beta: float | None = None
    """The reliability index of that check, where phase 3 found one."""
    beta_required: float | None = None
    """The reliability index that it must reach."""
    utilisation: float | None = None
    """The design effect of that check over its design resistance."""
    members: int | None = None
    """The number of members that were checked."""
    members_not_adequate: int | None = None
    """How many of them are inadequate or undetermined."""
    headline: Text | None = None
    """The conclusion, in one sentence."""
    caveats: tuple[Text, ...] = ()
    """What qualifies that conclusion."""
    error: str | None = None
    """Why it could not be assessed, where the verdict is `error`."""

    @classmethod
    def in_error(cls, file: str, cause: Text) -> "Entry":
        """Its `error` is an English string, from which `text_of` recovers the other languages."""
        return cls(file=file, verdict="error", error=_in_english(cause))

    def stored(self) -> dict[str, Any]:
        """With its sentences in every language, for `restore`."""
        headline = self.headline and self.headline.versions()
        name, caveats = text_of(self.name or "").versions(), [caveat.versions() for caveat in self.caveats]
        return vars(self) | {"name": name, "headline": headline, "caveats": caveats}

    @classmethod
    def restore(cls, stored: dict[str, Any]) -> "Entry":
        caveats = tuple(Versions(caveat) for caveat in stored["caveats"])
        return replace(
            cls(**stored),
            name=_in_english(Versions(stored["name"])),
            headline=Versions(stored["headline"]),
            caveats=caveats,
        )


def _in_english(words: Text) -> str:
    """A string from which `text_of` recovers the other languages."""
    return assembled("{words}", words=Versions(words.versions()))


def entry_of(file: str, result: Assessment) -> Entry:
    entry = Entry(
        file=file,
        name=_in_english(result.building.title),
        verdict=result.verdict,
        verdict_before_retrofit=result.retrofit.before.verdict if result.retrofit else None,
        is_over_iso=result.index.least_ratio if result.index else None,
        members=len({check.member for check in result.checks}),
        members_not_adequate=len({check.member for check in result.checks if check.verdict != "adequate"}),
        headline=result.headline,
        caveats=result.caveats,
    )
    if not result.checks:
        return entry
    (worst,) = result.governing(1)
    third, utilisation = worst.phase3, (worst.phase2 or worst.phase1).utilisation
    return replace(
        entry,
        member=worst.member,
        mode=worst.mode,
        situation=worst.situation,
        beta=third.beta if third else None,
        beta_required=third.beta_required if third else None,
        beta_shortfall=None if third is None or third.margin is None else -third.margin,
        utilisation=utilisation if math.isfinite(utilisation) else None,
    )


def ranked(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    """The worst first. A failure that has no β, as with no resistance, comes before any that has."""

    def severity(entry: Entry) -> tuple[int, float, float, str]:
        unknown = -math.inf if entry.verdict == "adequate" else math.inf
        shortfall = unknown if entry.beta_shortfall is None else entry.beta_shortfall
        utilisation = unknown if entry.utilisation is None else entry.utilisation
        return _ORDER.index(entry.verdict), -shortfall, -utilisation, entry.file

    ordered = sorted(entries, key=severity)
    indexed = sorted((entry.is_over_iso, entry.file) for entry in ordered if entry.is_over_iso is not None)
    index_ranks = {file: rank for rank, (_, file) in enumerate(indexed, start=1)}
    return tuple(
        replace(
            entry, rank=None if entry.verdict == "error" else rank, index_rank=index_ranks.get(entry.file)
        )
        for rank, entry in enumerate(ordered, start=1)
    )


@dataclass(frozen=True, kw_only=True)
class Portfolio:
    """What `assess_portfolio` finds."""

    buildings: tuple[Entry, ...]
    """The worst first."""
    skipped: tuple[str, ...]
    """Files of other kinds: problems, calibrations and model sets."""
    last_phase: int
    """The last phase that was run, from 1 to 3."""
    seed: int
    """The seed of every random result."""
    reused: int
    """How many rows came from an earlier run."""

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(str(entry.verdict) for entry in self.buildings)
        return {verdict: found[verdict] for verdict in _ORDER}

    def to_dict(self) -> dict[str, Any]:
        """Without `reused`, so that a resumed run gives the same document as a whole one."""
        head = {"format": FORMAT, "kind": "portfolio", "last_phase": self.last_phase, "seed": self.seed}
        return plain(head | {"counts": self.counts, "buildings": self.buildings, "skipped": self.skipped})

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.to_dict()["buildings"])
