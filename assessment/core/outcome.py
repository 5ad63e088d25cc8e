"""The one shape of a result: its verdict, its notes and its doubts."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from assessment.core.doubts import Doubt
from assessment.core.notes import note_to_dict
from assessment.core.text import Text
from assessment.core.verdicts import Verdict


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Noted:
    """What a result says beside its numbers."""

    NOTE_KINDS: ClassVar[tuple[str, ...]] = ("assumptions", "warnings", "not_checked")
    """The fields that hold notes. A result with more of them extends this."""

    assumptions: tuple[Text, ...] = ()
    """What was taken to be so."""
    warnings: tuple[Text, ...] = ()
    """What a reader must know before relying on the result."""
    not_checked: tuple[Text, ...] = ()
    """What the result does not cover. This is the scope of an analysis."""

    def notes_to_dict(self) -> dict[str, Any]:
        """The notes as JSON: a list of English sentences for each kind, and all of them in `notes`."""
        return {
            **{kind: [text.en for text in getattr(self, kind)] for kind in self.NOTE_KINDS},
            "notes": [note_to_dict(kind, text) for kind in self.NOTE_KINDS for text in getattr(self, kind)],
        }


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PlainlyNoted(Noted):
    """A result that was released with its assumptions under the name `notes`, as plain sentences."""

    @property
    def notes(self) -> tuple[Text, ...]:
        """The same as `assumptions`."""
        return self.assumptions

    def notes_to_dict(self) -> dict[str, Any]:
        """As for any result, but the notes with their ids are in `note_entries`."""
        document = super().notes_to_dict()
        return document | {"notes": document["assumptions"], "note_entries": document["notes"]}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Outcome(Noted):
    """What every analysis returns. Each gives its `verdict`, as a field or as a property."""

    doubts: tuple[Doubt, ...] = ()
    """What the file itself puts in question, open or answered. An open doubt stops a pass."""

    if TYPE_CHECKING:
        # At run time a property here would keep a subclass from making it a field.
        @property
        def verdict(self) -> Verdict: ...
