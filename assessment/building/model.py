"""The whole building file, and the references between its tables."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase, translate
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, PrivateAttr, model_validator

from assessment.building.actions import Action, check_exclusions
from assessment.building.declared import Declared
from assessment.building.designations import with_grades_named, with_kinds
from assessment.building.detailing import DetailingTables
from assessment.building.deterioration import Corrosion, LoadTest, MemberPatterns
from assessment.building.earthquake import Earthquake
from assessment.building.elements import element_ids
from assessment.building.equivalent_frames import BeamStrip, slab_strips, strip_sections
from assessment.building.evaluation import Answer, Evaluation, ModelOverride, Qualitative, ReportText
from assessment.building.footings import Footing
from assessment.building.frames import Frame
from assessment.building.index import Index
from assessment.building.joints import Joints
from assessment.building.joists import JoistFloor
from assessment.building.materials import Material
from assessment.building.members import Member
from assessment.building.particulars import BuildingName, check_labels, with_name_labelled
from assessment.building.pushover import Pushover
from assessment.building.quantities import Name, UserText, require_known
from assessment.building.retrofit import Retrofit
from assessment.building.schedules import Schedules, with_schedules
from assessment.building.sections import Section
from assessment.building.serviceability import Serviceability
from assessment.building.slab_supports import SlabHead, SlabSupport
from assessment.building.slabs import Slab
from assessment.building.space import SpaceStructure
from assessment.building.stability import Equilibrium
from assessment.building.structural import ListedMember, StructuralModel
from assessment.building.tables import Tables
from assessment.building.uses import Use
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.kinds import Kind
from assessment.files.tables import TableRecord
from assessment.files.toml import Schema, read_toml, suggestion, validate

MAX_MEMBERS = 100_000
MAX_ACTIONS = 60
MAX_MATERIALS = 200

Source = str | PathLike[str]


class Building(Schema):
    """A building file. `load_building` reads one, and also checks the names that its tables share."""

    name: BuildingName
    """The building's name, as one text or as one in each language."""
    caveats: tuple[UserText, ...] = ()
    """Texts that every output repeats, such as which data are assumed."""
    evaluation: Evaluation = Field(default_factory=Evaluation)
    """The remaining life, the target reliability and the options of the checks."""
    models: dict[str, ModelOverride] = Field(default_factory=dict)
    """Changes to the probabilistic models, by the name of a row of the model set."""
    report: ReportText = Field(default_factory=ReportText)
    """The engineer's own text for the report."""
    materials: dict[Name, Material] = Field(default_factory=dict, max_length=MAX_MATERIALS)
    """Each material's grade and tests, by its name."""
    actions: dict[Name, Action] = Field(default_factory=dict, max_length=MAX_ACTIONS)
    """Each action's kind, by its name."""
    sections: dict[Name, Section] = Field(default_factory=dict, max_length=MAX_MEMBERS)
    """Each cross-section's shape and bars, by its name."""
    slabs: dict[Name, Slab] = Field(default_factory=dict, max_length=MAX_MATERIALS)
    """Each flat or waffle slab, by its name. Beams that name one as their section are its strips."""
    members: Annotated[tuple[Member, ...], Field(max_length=MAX_MEMBERS)] = ()
    """Members whose forces are given, here or in a table."""
    frames: tuple[Frame, ...] = ()
    """Plane frames and their loads, which fiable analyses."""
    structure: SpaceStructure | None = None
    """A whole building in three dimensions, from its plan and its area loads, which fiable analyses."""
    slab_supports: Annotated[tuple[SlabSupport, ...], Field(max_length=MAX_MEMBERS)] = ()
    """Columns under a slab, with their forces, to be checked for punching."""
    slab_heads: tuple[SlabHead, ...] = ()
    """Capitals, openings and punching reinforcement on the columns of frames and structures."""
    joints: tuple[Joints, ...] = ()
    """The ties and the confinement of the joints between beams and columns."""
    joist_floors: Annotated[tuple[JoistFloor, ...], Field(max_length=MAX_MEMBERS)] = ()
    """One-way floors of joists or ribs, with their spans and loads."""
    footings: Annotated[tuple[Footing, ...], Field(max_length=MAX_MEMBERS)] = ()
    """Pad footings, and the pressure that the ground admits."""
    uses: Annotated[tuple[Use, ...], Field(max_length=MAX_ACTIONS)] = ()
    """Other uses of the floors, proposed or of today, to set beside their admissible loads."""
    tables: Tables | None = None
    """Forces, members and sections to read from CSV files or spreadsheets."""
    equilibrium: tuple[Equilibrium, ...] = ()
    """Rigid bodies that may overturn, slide or float, with the effects of the actions on them."""
    serviceability: Serviceability | None = None
    """The terms on which deflection, drift and vibration are judged."""
    zones: dict[Name, MemberPatterns] = Field(default_factory=dict)
    """The members of each tested zone, as ids or patterns, by the zone's name in the tests."""
    earthquake: Earthquake | None = None
    """The site, the behaviour factors and the seismic weights."""
    corrosion: tuple[Corrosion, ...] = ()
    """The steel that members have lost, or are losing."""
    load_tests: tuple[LoadTest, ...] = ()
    """Loads that members have borne, or that a test will apply."""
    qualitative: Qualitative | None = None
    """The engineer's findings for the qualitative assessment of DB-SE D.6."""
    retrofit: Retrofit = ()
    """Strengthening measures, applied in order to the building as it stands."""
    pushover: Pushover | None = None
    """Adds the pushover and the annual seismic risk to the assessment, even if it is empty."""
    index: Index | None = None
    """Adds the seismic index to the assessment."""
    detailing: DetailingTables | None = None
    """Adds the checks of seismic detailing to the assessment."""
    justified: dict[str, Answer] = Field(default_factory=dict)
    """The engineer's written answer to a doubt, under that doubt's id."""
    labels: dict[Name, UserText] = Field(default_factory=dict)
    """What the report prints for the name of an action, material, section, slab, zone or frame."""

    _file: Path | None = PrivateAttr(default=None)
    _schedules: Schedules = PrivateAttr(default_factory=Schedules)
    _strips: dict[str, BeamStrip] = PrivateAttr(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _label_the_name(cls, tables: Any) -> Any:
        return with_name_labelled(tables)

    @property
    def title(self) -> Text:
        """Its name in each language."""
        return self.labels.get(self.name, Text.verbatim(self.name))

    @property
    def strips(self) -> Mapping[str, BeamStrip]:
        """The beams that stand for a flat or waffle slab, by their ids."""
        return self._strips

    @property
    def file(self) -> Path | None:
        return self._file

    @property
    def schedules(self) -> Schedules:
        return self._schedules

    @property
    def tables_read(self) -> tuple[TableRecord, ...]:
        """How the tables of members and sections were read."""
        return tuple(self._schedules.records)

    @property
    def structural_models(self) -> dict[str, tuple[StructuralModel, ...]]:
        """The tables that have members, by their key in the file."""
        entries = {key: table if isinstance(table, tuple) else (table,) for key, table in self}
        return {key: own for key, own in entries.items() if own and isinstance(own[0], StructuralModel)}

    def listed_members(self) -> list[ListedMember]:
        """The members of every structural model."""
        models = (model for own in self.structural_models.values() for model in own)
        return [member for model in models for member in model.listed_members()]

    def with_each_model(self, change: Callable[[StructuralModel], StructuralModel]) -> Self:
        """A copy with `change` made to every structural model."""
        update: dict[str, Any] = {}
        for key, models in self.structural_models.items():
            changed = tuple(map(change, models))
            update[key] = changed if isinstance(getattr(self, key), tuple) else changed[0]
        return self.model_copy(update=update)


def load_building(path: Source) -> Building:
    """Read and validate the building file at `path`. Bad input raises `InputError`."""
    return parse_building(read_toml(Path(path), Kind.BUILDING), Path(path))


def parse_building(tables: Mapping[str, Any], file: Path | None = None) -> Building:
    """Validate the tables of a building file, given as dictionaries and lists, without `format`.

    `tables` holds them by name. `file` is the path that errors name, and that other files are found from.
    """
    content, schedules = with_schedules(with_kinds(tables), file)
    building = validate(with_grades_named(content), Building, file)
    building._file, building._schedules = file, schedules
    try:
        _check_names(building)
        building = _with_slabs(building)
        _check_references(building)
        _check_members(building)
    except InputError as error:
        raise error.in_file(file) from None
    return building


def _with_slabs(building: Building) -> Building:
    """With the sections of its equivalent frames in the beams that name a slab."""
    if not building.slabs:
        return building
    sways = any(action.kind in ("wind", "seismic") for action in building.actions.values())
    strips = slab_strips(building.slabs, building.frames, building.structure, sways=sways)
    sections = strip_sections(building.slabs, strips, building.sections, building.materials)
    for member in building.listed_members():
        if member.id not in strips and (slab := building.slabs.keys() & set(member.sections)):
            cause = phrase(
                "'{slab}' is a slab, and only a beam of a frame or of the structure can be its strip",
                slab=min(slab),
            )
            raise InputError(cause, member.id)
    names = {member: each.section_names for member, each in strips.items()}
    changed = building.with_each_model(lambda model: model.with_sections(names))
    changed = changed.model_copy(update={"sections": {**building.sections, **sections}})
    changed._strips = strips
    return changed


def as_building(source: Building | Source) -> Building:
    return source if isinstance(source, Building) else load_building(source)


def is_named(name: str, patterns: Iterable[str]) -> bool:
    """Whether that id is among these ids or patterns."""
    return any(name == pattern or fnmatchcase(name, pattern) for pattern in patterns)


def matching_members(patterns: Iterable[str], members: Iterable[str], place: str) -> set[str]:
    """The members named by ids or by patterns such as `CD*`. One that names no member is an error."""
    known = dict.fromkeys(members)
    ids, found = tuple(known), set[str]()
    for pattern in patterns:
        matches = (pattern,) if pattern in known else _matches(pattern, ids)
        if not matches:
            cause = phrase(
                "no member is '{pattern}'; {hint}", pattern=pattern, hint=suggestion(pattern, known)
            )
            raise InputError(cause, place)
        found.update(matches)
    return found


@lru_cache(maxsize=32)
def _matches(pattern: str, ids: tuple[str, ...]) -> tuple[str, ...]:
    """Dozens of steps of an assessment ask for each member's zone."""
    return tuple(filter(re.compile(translate(pattern)).match, ids))


def _check_names(building: Building) -> None:
    """Materials and actions share one namespace in the results, with the variables that fiable adds."""
    for table, names in (("materials", building.materials), ("actions", building.actions)):
        for name in names:
            if name.startswith(("theta_", "geometry_")):
                raise InputError(
                    tr("names that start with theta_ or geometry_ are reserved"), f"{table}.{name}"
                )
    for name in building.actions:
        if name in building.materials:
            raise InputError(tr("a material has the same name; rename one of them"), f"actions.{name}")


def member_ids(building: Building) -> list[str]:
    return [member.id for member in building.listed_members()]


def _check_members(building: Building) -> None:
    ids = [*member_ids(building), *element_ids(building)]
    if len(ids) > MAX_MEMBERS:
        cause = phrase("{count:,} members are past the limit of {limit:,}", count=len(ids), limit=MAX_MEMBERS)
        raise InputError(cause, "frames")
    for name, count in Counter(frame.name for frame in building.frames).items():
        if count > 1:
            raise InputError(tr("two frames have this name"), f"frames[{name!r}]")
    for name, count in Counter(ids).items():
        if count > 1:
            cause = phrase("two members have the id '{name}'", name=name)
            if len(building.frames) > 1:
                raise InputError(phrase("{cause}; give each frame its own `prefix`", cause=cause), "frames")
            raise InputError(cause, "members")
    check_labels(building.labels.keys() - {building.name}, ids)
    for number, photograph in enumerate(building.report.photographs, start=1):
        if photograph.member is not None:
            require_known(photograph.member, ids, tr("member"), f"report.photographs[{number}].member")
    for number, joints in enumerate(building.joints, start=1):
        columns = [member.id for member in building.listed_members() if member.kind == "column"]
        matching_members(joints.at, columns, f"joints[{number}].at")
    for name, patterns in building.zones.items():
        matching_members(patterns, ids, f"zones.{name}")
    for number, entry in enumerate(building.corrosion, start=1):
        matching_members(entry.members, ids, f"corrosion[{number}].members")
    for number, test in enumerate(building.load_tests, start=1):
        matching_members(test.members, ids, f"load_tests[{number}].members")
        variable = [name for name, action in building.actions.items() if action.is_variable]
        require_known(test.action, variable, tr("variable action"), f"load_tests[{number}].action")


def _check_references(building: Building) -> None:
    check_exclusions(building.actions)
    for name, section in building.sections.items():
        section.check_materials(building.materials, f"sections.{name}")
    declared = Declared(
        materials=building.materials,
        actions=building.actions,
        sections=building.sections,
        frames=tuple(frame.name for frame in building.frames),
        has_structure=building.structure is not None,
        has_force_table=building.tables is not None and building.tables.forces is not None,
    )
    for _, table in building:
        entries = (
            table.values() if isinstance(table, dict) else table if isinstance(table, tuple) else [table]
        )
        for entry in entries:
            if hasattr(entry, "check_references"):
                entry.check_references(declared)
