"""The loads of a structure's file, on the bars and joints of its frame."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.building import Building
from assessment.building.space import Panel, SpaceLayout, polygons
from assessment.codes.dbse import imposed
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.errors import InputError
from assessment.core.text import Text, Words
from assessment.core.wording import join, tr
from assessment.demand.arrangements import AS_GIVEN, FULL, GREATER, LIFTING, RELIEVED
from assessment.demand.single_spans import ON_SUPPORTS, Alone, require_few
from assessment.demand.space.patterns import loaded_spans, span_owners
from assessment.demand.space.takedown import floor_shares
from assessment.demand.space.takedown.bearers import Shares
from assessment.demand.space.takedown.continuous import continuity_shares
from assessment.mechanics.space import Loads, SpaceFrame

_DOWN = np.array([0.0, 0.0, -1.0])
_NOTHING_KN = 1e-9


@dataclass(frozen=True, eq=False)
class Loading:
    building: Building
    """The building whose structure is loaded."""
    layout: SpaceLayout
    """Its joints, members and floors."""
    frame: SpaceFrame
    """Their mechanical model."""
    with_areas: bool = True
    """False leaves out the loads by the m² of floor, and keeps every arrangement."""

    @cached_property
    def shares(self) -> Shares:
        return floor_shares(self.layout)

    @cached_property
    def _added_shares(self) -> Shares:
        """What continuous joists add to `shares`, where the structure is to take that."""
        structure = self.building.structure
        continuous = frozenset() if structure is None else structure.continuous_floors
        return continuity_shares(self.layout, continuous) if continuous else Shares.of([])

    @cached_property
    def floor_loads_kn_m2(self) -> dict[str, Array]:
        """By action, the load on each panel. Derived snow lies on the roofs that the file gives none."""
        loads = self._by_action([self._area_loads(panel) for panel in self.layout.floors])
        for name, action in self.building.actions.items():
            if action.kind == "snow" and action.is_derived:
                if not self.layout.floors:
                    raise InputError(tr("the structure has no `floors` for it to lie on"), f"actions.{name}")
                on_roofs = action.shape_factor * action.ground_snow_kn_m2(action.altitude_m or 0.0)
                is_given = [name in panel.entry.loads_kn_m2 for panel in self.layout.floors]
                loads[name] = np.where(is_given, loads.get(name, 0.0), on_roofs * self.roof_shares)
        return loads

    @cached_property
    def edge_loads_kn_m(self) -> dict[str, Array]:
        """By action, the load on each panel's free edge."""
        return self._by_action([self._edge_loads(panel) for panel in self.layout.floors])

    @cached_property
    def line_loads_kn_m(self) -> dict[str, Array]:
        """By action, the load along each bar, with the members' own weight."""
        loads = self._by_action([dict(bar.loads_kn_m) for bar in self.layout.bars])
        if self.building.structure is not None and self.building.structure.self_weight:
            actions = (name for name, action in self.building.actions.items() if action.kind == "self-weight")
            if (name := next(actions, None)) is None:
                cause = tr(
                    'its weight needs an action of kind "self-weight"; add one, or set `self_weight = false`'
                )
                raise InputError(cause, "structure")
            loads[name] = loads.get(name, 0.0) + self._own_weights_kn_m()
        return loads

    @cached_property
    def roof_shares(self) -> Array:
        """The part of each panel that has no floor above it."""
        floors, open_m2 = self.layout.floors, []
        highest = {panel.corners: panel for panel in floors}
        loose = [panel for panel in highest.values() if panel.cell is None]
        for panel in floors:
            covered = dict.fromkeys([highest[panel.corners].level], panel.area_m2)
            for other in loose if panel.cell else highest.values():
                if other.corners != panel.corners:
                    common_m2 = polygons.area_m2(polygons.overlap(panel.outline_m, other.outline_m))
                    covered[other.level] = covered.get(other.level, 0.0) + common_m2
            above_m2 = sum(area for level, area in covered.items() if level > panel.level)
            open_m2.append(max(1 - above_m2 / panel.area_m2, 0.0))
        return np.array(open_m2)

    @cached_property
    def actions(self) -> list[str]:
        """Those that the file loads the structure with."""
        loaded = {*self.floor_loads_kn_m2, *self.edge_loads_kn_m, *self.line_loads_kn_m}
        loaded |= {entry.action for entry, _ in self.layout.loads}
        return [name for name in self.building.actions if name in loaded]

    def arranged(self, action: str) -> dict[Text, Loads]:
        """By arrangement. An imposed load has the full one first, and then that with the joists' relief."""
        arranged, relief, lift = self._unrelieved(action), self.relief(action), self.lift(action)
        first, *_ = arranged
        if relief is not None and first in (AS_GIVEN, FULL):
            whole = arranged.pop(first)
            # Where parts are joined, a load "as given" yields to any other arrangement.
            pair = {GREATER if first == AS_GIVEN else FULL: whole, RELIEVED: Loads.total([whole, relief])}
            arranged = pair | arranged
        elif relief is not None:
            arranged |= {join([name, RELIEVED]): Loads.total([own, relief]) for name, own in arranged.items()}
        return arranged if lift is None else arranged | {LIFTING: lift}

    def has_patterns(self, action: str) -> bool:
        """Whether the action may be absent from any span."""
        structure = self.building.structure
        return (
            self.building.actions[action].kind == "imposed" and structure is not None and structure.patterns
        )

    def relief(self, action: str) -> Loads | None:
        """The upward loads that turn the greater reactions of continuous joists into their elastic ones.

        None where the structure does not take those reactions, or where this could make nothing worse.
        """
        simple, added, count = self.shares, self._added_shares, len(self.layout.bars)
        if not added.bar.size:
            return None
        on_added = self._on_shares(action, added)
        added_kn = np.bincount(added.bar, on_added * added.totals, count)
        matters = added_kn < -_NOTHING_KN
        if self.building.actions[action].is_variable:
            # It is also tried as absent, which is worse than any relief that lifts no beam.
            matters &= added_kn + np.bincount(simple.bar, self._on_bars(action) * simple.totals, count) < 0
        return self._from_shares(on_added - self._on_added_shares(action), added) if matters.any() else None

    def lift(self, action: str) -> Loads | None:
        """Each beam's load with a patterned action only on the panels whose continuous joists lift it."""
        simple, added, count = self.shares, self._added_shares, len(self.layout.bars)
        if not added.bar.size or not self.has_patterns(action):
            return None
        on_simple, on_added = self._on_bars(action), self._on_shares(action, added)
        pairs = np.concatenate([each.panel * count + each.bar for each in (simple, added)])
        pair = np.unique(pairs, return_inverse=True)[1]
        totals_kn = np.concatenate([on_simple * simple.totals, on_added * added.totals])
        if not (lifts := np.bincount(pair, totals_kn)[pair] < -_NOTHING_KN).any():
            return None
        of_simple, of_added = np.split(lifts, [len(on_simple)])
        return Loads.total(
            [self._from_shares(on_simple * of_simple), self._from_shares(on_added * of_added, added)]
        )

    def _on_bars(self, action: str) -> Array:
        """As `_on_shares`, without the shares that act on a joint."""
        return np.asarray(self._on_shares(action) * (self.shares.joint < 0))

    def _unrelieved(self, action: str) -> dict[Text, Loads]:
        cases = [entry.case for entry, _ in self.layout.loads if entry.action == action and entry.case]
        if cases:
            return {Text.verbatim(case): self.of(action, case=case) for case in dict.fromkeys(cases)}
        if self.building.actions[action].kind != "imposed":
            return {AS_GIVEN: self.of(action)}
        arranged = {FULL: self.of(action)}
        if self.has_patterns(action):
            is_in_use = self.spans_in_use(action)
            # With a cantilever unloaded, the span behind it is not lifted, so that is not the full load.
            has_relief = self._on_shares(action)[self.shares.is_relief].any()
            seen = {bytes(np.zeros_like(is_in_use)), b"" if has_relief else bytes(is_in_use)}
            for name, is_loaded in loaded_spans(self.layout, is_in_use):
                if (key := bytes(is_loaded & is_in_use)) not in seen:
                    seen.add(key)
                    arranged[name] = self.of(action, on_spans=np.append(is_loaded, 1.0), with_relief=False)
        if self.building.structure is not None and self.building.structure.full_envelope:
            arranged |= self._single_spans(action)
        return arranged

    def _single_spans(self, action: str) -> dict[Text, Loads]:
        """Each span alone, what belongs to none, and the cantilevers' lift on the spans behind them."""
        spans, in_use = self.layout.spans, np.flatnonzero(self.spans_in_use(action)).tolist()
        require_few(len(in_use), "structure")
        labels: dict[int, Words] = {
            number: self.layout.members[spans[number].members[0]].id for number in in_use
        }
        parts: dict[Text, Loads] = {
            Alone(label): self.of(
                action, on_spans=1.0 * (np.arange(len(spans) + 1) == number), with_relief=False
            )
            for number, label in (labels | {len(spans): ON_SUPPORTS}).items()
        }
        if (lifts := self._on_shares(action) * self.shares.is_relief).any():
            parts[Alone(tr("the supports behind cantilevers"))] = self._from_shares(lifts)
        return parts

    def of(
        self, action: str, *, case: str | None = None, on_spans: Array | None = None, with_relief: bool = True
    ) -> Loads:
        """One load case. `on_spans` has a factor for each span, and a last for what belongs to none."""
        factors = np.ones(len(self.layout.spans) + 1) if on_spans is None else on_spans
        of_bars, of_joints = (factors[owners] for owners in self._owners)
        on_shares = (
            self._on_shares(action) * of_bars[self.shares.bar] * (with_relief | ~self.shares.is_relief)
        )
        along = self.line_loads_kn_m.get(action, 0.0) * of_bars
        loaded = np.flatnonzero(along)
        return Loads.total(
            [
                Loads.distributed(self.frame, loaded, along[loaded, None] * _DOWN),
                self._from_shares(on_shares),
                *self._of_continuity(action, of_bars),
                Loads.of_joints((self.point_loads_kn(action, case) * of_joints[:, None])[None]),
            ]
        )

    def continuity_kn(self, action: str) -> float:
        """What the greater reactions of continuous joists add to the action's whole load."""
        return float(self._on_added_shares(action) @ self._added_shares.totals)

    def _of_continuity(self, action: str, of_bars: Array) -> list[Loads]:
        if not (shares := self._added_shares).bar.size:
            return []
        loads = self._on_added_shares(action) * of_bars[shares.bar]
        return [self._from_shares(loads, shares)]

    def _on_added_shares(self, action: str) -> Array:
        """A beam that continuity would relieve keeps its half spans here: `relief` has the rest.

        An imposed load that has patterns may be absent from the panels that lift a beam.
        """
        shares = self._added_shares
        loads = self._on_shares(action, shares)
        if self.has_patterns(action):
            return np.asarray(loads * ~shares.is_relief)
        return np.asarray(loads * (np.bincount(shares.bar, loads * shares.totals)[shares.bar] > 0))

    def on_floors(self, kn_m2: Array) -> Loads:
        """One load case, from a load on each panel."""
        return self._from_shares(kn_m2[self.shares.panel] * ~self.shares.is_of_edge)

    def point_loads_kn(self, action: str, case: str | None = None) -> Array:
        """(joints, 6), in global axes."""
        forces = np.zeros((len(self.layout.joints), 6))
        for entry, joints in self.layout.loads:
            if entry.action == action and entry.case in (None, case):
                forces[list(joints), :3] += entry.Hx_kn, entry.Hy_kn, -entry.P_kn
        return forces

    @cached_property
    def _owners(self) -> tuple[Indices, Indices]:
        return span_owners(self.layout)

    def spans_in_use(self, action: str) -> Mask:
        (of_bars, of_joints), is_in_use = self._owners, np.zeros(len(self.layout.spans) + 1, bool)
        is_in_use[of_bars[self.shares.bar[self._on_shares(action) != 0]]] = True
        is_in_use[of_bars[np.flatnonzero(self.line_loads_kn_m.get(action, [0.0]))]] = True
        is_in_use[of_joints[self.point_loads_kn(action).any(axis=1)]] = True
        return is_in_use[:-1]

    def _on_shares(self, action: str, shares: Shares | None = None) -> Array:
        none, shares = np.zeros(len(self.layout.floors)), shares or self.shares
        edges, areas = self.edge_loads_kn_m.get(action, none), self.floor_loads_kn_m2.get(action, none)
        return np.where(shares.is_of_edge, edges[shares.panel], areas[shares.panel])

    def _from_shares(self, loads: Array, shares: Shares | None = None) -> Loads:
        shares, frame = shares or self.shares, self.frame
        loads, on_joints = loads * (self.with_areas | shares.is_of_edge), shares.joint >= 0
        lifts = (loads * shares.totals)[on_joints, None] * np.append(_DOWN, np.zeros(3))
        parts = [Loads.at_joints(frame, shares.joint[on_joints], lifts)]
        on_bars = (loads != 0) & ~on_joints & (shares.to_m - shares.from_m > 1e-9)
        reaches_the_end = shares.to_m > frame.lengths_m[shares.bar] - 1e-9
        is_uniform = np.abs(shares.first - shares.last) < 1e-9
        # Most shares are uniform over a whole beam, which takes a quarter of the terms of any other.
        for rows, is_plain in (
            (on_bars & reaches_the_end & is_uniform, True),
            (on_bars & ~(reaches_the_end & is_uniform), False),
        ):
            first, last = ((loads * each)[rows, None] * _DOWN for each in (shares.first, shares.last))
            extent = {"from_m": shares.from_m[rows], "to_m": None if is_plain else shares.to_m[rows]}
            parts.append(
                Loads.distributed(frame, shares.bar[rows], first, None if is_plain else last, **extent)
            )
        rows = on_bars & (shares.torque != 0)
        torques = (loads * shares.torque)[rows]
        parts.append(Loads.twisted(frame, shares.bar[rows], torques, shares.from_m[rows], shares.to_m[rows]))
        return Loads.total(parts)

    def _area_loads(self, panel: Panel) -> dict[str, float]:
        return {
            name: imposed.on_beams_and_columns_kn_m2(self.row_of(name)) if isinstance(load, str) else load
            for name, load in panel.entry.loads_kn_m2.items()
        }

    def _edge_loads(self, panel: Panel) -> dict[str, float]:
        by_the_code = (name for name, load in panel.entry.loads_kn_m2.items() if isinstance(load, str))
        on_balcony = [name for name in by_the_code if panel.is_cantilever and self.row_of(name) < "E"]
        return dict.fromkeys(on_balcony, imposed.BALCONY_EDGE_KN_M) | panel.entry.edge_loads_kn_m

    def row_of(self, action: str) -> str:
        """Of DB-SE-AE Table 3.1, for an action whose load is left to the code."""
        own = self.building.actions[action]
        return str(imposed.row_of(own.category, own.subcategory))

    def _own_weights_kn_m(self) -> Array:
        members, building = self.layout.members, self.building
        names = {member.sections[1] for member in members}
        weights = {name: building.sections[name].stiffness(building.materials).weight_kn_m for name in names}
        # An upright link is the held part of a column.
        of_links = (weights[members[link.wall].sections[1]] * link.axes[0][2] for link in self.layout.links)
        return np.array([*(weights[member.sections[1]] for member in members), *of_links])

    @staticmethod
    def _by_action(each: list[dict[str, float]]) -> dict[str, Array]:
        names = dict.fromkeys(name for loads in each for name in loads)
        return {name: np.array([loads.get(name, 0.0) for loads in each], float) for name in names}
