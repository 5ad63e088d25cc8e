"""What a source of action effects offers. There is one for each kind of structural model."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar

from assessment.building import Building
from assessment.core.errors import InputError
from assessment.core.progress import Progress, unreported
from assessment.core.text import Text
from assessment.core.wording import listed, phrase
from assessment.demand.effects import Demand
from assessment.demand.notes import Notes


class EffectSource(ABC):
    """The analysis of one table of a building. Whatever a source does not override is on the safe side."""

    key: ClassVar[str]
    """The table's key in the file."""
    title: ClassVar[Text]
    """What a sentence calls it, with its article."""

    def __init__(self, building: Building) -> None:
        self.building = building
        self.progress: Progress = unreported
        """What a slow source may tell how much of `SOLVING` it has done."""

    @classmethod
    def is_in(cls, building: Building) -> bool:
        return cls.key in building.structural_models

    @cached_property
    def member_ids(self) -> frozenset[str]:
        models = self.building.structural_models.get(self.key, ())
        return frozenset(member.id for model in models for member in model.listed_members())

    @abstractmethod
    def parts(self, notes: Notes) -> list[Demand]:
        """The effects on its members. A part needs only the actions that load it."""

    def completed(self, demand: Demand, others: Sequence[Demand], notes: Notes) -> Demand:
        """The last word on the whole building's `demand`. `others` are the parts of the other sources."""
        own = [place for place in demand.places if place.member in self.member_ids]
        if names := listed(sorted(self.member_ids - {place.member for place in own})):
            # The headline would claim these members, so a note is not enough.
            raise InputError(phrase("no forces were found for {names}", names=names), self.key)
        for name, action in self.building.actions.items():
            is_loaded = any(demand.effects[name][..., place.stations].any() for place in own)
            if action.kind in ("wind", "seismic") and not is_loaded:
                notes.not_checked.append(phrase("The action {name} on {model}.", name=name, model=self.title))
        return demand

    def covers(self, demand: Demand) -> Text:
        """What the headline says that the verdict is for."""
        return self.title

    def origin(self, demand: Demand) -> Text:
        """A sentence of the report on where the forces come from."""
        return phrase("Forces come from the analysis of {model}.", model=self.title)

    def is_linear_under(self, factors: Mapping[str, float]) -> bool:
        """Whether its effects still grow in proportion to the loads, with these factors on the actions."""
        return False

    def follows_the_spectrum(self, demand: Demand) -> bool:
        """Whether all its seismic forces are computed, so that another behaviour factor changes them."""
        return False

    def with_surveys_of(self, building: Building) -> "EffectSource":
        """That of a building which differs only in what was measured of its actions."""
        return type(self)(building)

    def base_shear_kn(self, event: str) -> float:
        """Of that earthquake, with second-order effects, summed over the directions. Zero if unknown."""
        return 0.0
