"""`[[frames]]` as a source of effects: each frame is analysed in its own plane."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from assessment.building import Building
from assessment.core.progress import SOLVING, reported
from assessment.core.text import Text
from assessment.core.wording import listed, names, phrase, tr
from assessment.demand.effects import Demand, LateralForces
from assessment.demand.envelope import with_missed_patterns
from assessment.demand.faces import on_faces
from assessment.demand.frames import frame_effects
from assessment.demand.notes import Notes
from assessment.demand.seismic import SeismicAction, seismic_action
from assessment.demand.seismic_doubts import possible_excesses
from assessment.demand.seismic_remarks import on_earthquake
from assessment.demand.shared_columns import with_shared_columns
from assessment.demand.short_columns import with_short_columns
from assessment.demand.source import EffectSource
from assessment.demand.structure import Structure, build_structure
from assessment.demand.sway import Sway
from assessment.mechanics.frame import Loads

_FRAMES_NAMED = 4
_KINDS = {
    frozenset({"beam"}): tr("the beams"),
    frozenset({"column"}): tr("the columns"),
    frozenset({"beam", "column"}): tr("the beams and columns"),
}


class PlaneFrames(EffectSource):
    key = "frames"
    title = tr("the plane frames")

    def __init__(self, building: Building) -> None:
        super().__init__(building)
        self._lateral: dict[str, dict[str, LateralForces]] = defaultdict(dict)

    def parts(self, notes: Notes) -> list[Demand]:
        building, earthquake, parts = self.building, self._earthquake, []
        for structure in reported(self._structures, len(self._structures), SOLVING, self.progress):
            seismic_loads: dict[str, Loads] = {}
            if earthquake is not None:
                for event in earthquake.events_on(structure):
                    seismic_loads[event], forces = earthquake.on_frame(structure, event)
                    self._lateral[event][structure.frame.name] = forces
            part = frame_effects(building, structure, seismic_loads, notes)
            parts.append(with_missed_patterns(building, structure, part, notes))
        return with_short_columns(building, self._structures, parts, notes)

    def completed(self, demand: Demand, others: Sequence[Demand], notes: Notes) -> Demand:
        if (earthquake := self._earthquake) is not None:
            seismic = {}
            for event in earthquake.events:
                frames = self._lateral[event]
                is_given = any(event in part.effects for part in others)
                is_all_computed = not is_given and all(forces.computed for forces in frames.values())
                seismic[event] = earthquake.demand(frames, is_all_computed=is_all_computed)
            on_earthquake(earthquake, seismic, notes)
            demand = replace(demand, seismic=seismic, possible_excesses=tuple(possible_excesses(earthquake)))
        demand = with_shared_columns(self.building, demand, notes)
        self._remark(notes)
        return demand

    def covers(self, demand: Demand) -> Text:
        frames = [frame.name for frame in self.building.frames]
        members = _KINDS[frozenset(m.kind for frame in demand.frames for m in frame.layout.members)]
        if len(frames) == 1:
            words = tr("{members} of frame {frames}, in its plane")
        elif len(frames) <= _FRAMES_NAMED:
            words = tr("{members} of frames {frames}, each in its plane")
        else:
            words = tr("{members} of {count:,} frames, each in its plane")
        return words.format(members=members, frames=names(frames), count=len(frames))

    def origin(self, demand: Demand) -> Text:
        frames = [frame.name for frame in self.building.frames]
        return phrase(
            "Forces come from the analysis of {frames} {listed}.",
            frames=tr("plane frame") if len(frames) == 1 else tr("plane frames"),
            listed=names(frames),
        )

    def is_linear_under(self, factors: Mapping[str, float]) -> bool:
        sways = (Sway.of(structure, dict(factors)) for structure in self._structures)
        return not any(sway is not None and sway.is_amplified for sway in sways)

    def follows_the_spectrum(self, demand: Demand) -> bool:
        return all(forces.computed for each in demand.seismic.values() for forces in each.frames.values())

    def with_surveys_of(self, building: Building) -> "PlaneFrames":
        weighed = PlaneFrames(building)
        weighed._structures = self._structures  # They hold the nominal loads.
        return weighed

    def base_shear_kn(self, event: str) -> float:
        if (earthquake := self._earthquake) is None:
            return 0.0
        shaken = (each for each in self._structures if event in earthquake.events_on(each))
        frames = (earthquake.on_frame(each, event)[1] for each in shaken)
        return sum(each.amplification * abs(float(each.forces_kn.sum())) for each in frames)

    @cached_property
    def _structures(self) -> list[Structure]:
        return [build_structure(self.building, frame) for frame in self.building.frames]

    @cached_property
    def _earthquake(self) -> SeismicAction | None:
        has_event = any(action.kind == "seismic" for action in self.building.actions.values())
        return seismic_action(self.building, self._structures) if has_event else None

    def _remark(self, notes: Notes) -> None:
        frames = self.building.frames
        notes.assumptions.append(
            tr(
                "Frames are plane, linear and elastic, on centre lines, with the gross stiffness of each "
                "member's span section times its stiffness factor."
            ).with_id("frames-are-plane-linear-and-elastic-9d03")
        )
        if some := listed(frame.name for frame in frames if frame.at_faces):
            notes.assumptions.append(on_faces(some))
        notes.not_checked.append(
            tr(
                "Forces out of each frame's plane, infill walls, global imperfections of frames that do not "
                "sway, and imposed deformations such as settlement, shrinkage and temperature."
            )
        )
        if some := listed(frame.name for frame in frames if not frame.patterns):
            notes.not_checked.append(phrase("Imposed load on alternate spans in {names}.", names=some))
        if some := listed(frame.name for frame in frames if not frame.self_weight):
            notes.assumptions.append(
                phrase("The members' own weight is not added to the loads of {names}.", names=some)
            )
