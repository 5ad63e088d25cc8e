"""What the three phases find for each check."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from assessment.core.compact import quick_to_pickle
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.phases.found_points import FoundPoints
from assessment.phases.trace import Term, TermTable

Mode = str
"""The name of a failure mode in `assessment.modes.MODES`."""
SituationKind = Literal["persistent", "accidental", "seismic"]

BETA_BOUND = 8.0
"""A β beyond this, either way, is reported as a bound."""


@quick_to_pickle()
@dataclass(frozen=True, slots=True, kw_only=True)
class FactorCheck:
    """Phase 1 or 2: E_d/R_d under the worst combination. It is infinite where there is no resistance."""

    utilisation: float
    """The design effect over the design resistance. The check passes up to 1."""
    factors: Mapping[str, float]
    """The partial factor of each material, and the unfavourable one of each action."""
    combination: Mapping[str, float]
    """The factor on each action's representative value, ψ included."""
    arrangements: Mapping[str, Text]
    """The pattern or direction of each action in the combination that has several."""
    x_m: float
    """The distance of the governing station from the start of the member, in m."""
    forces: Mapping[str, float]
    """The design effects: N_kn, V_kn, M_knm, and the lateral ones where there are any."""
    seismic_scale: float = 1.0
    """The further factor on the seismic action's effect, where a brittle failure takes the brittle q."""
    c20_holds: bool | None = None
    """Phase 2 in a persistent situation: whether Table C.3's α may be used (eq. C.20)."""
    term_table: TermTable = field(repr=False, compare=False)
    """Shared with the checks that were computed with it. `terms` reads it."""
    term_row: int = field(repr=False, compare=False)
    """This check's row in `term_table`."""
    _held: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """The forces at whose design value the resistance was found."""
    _uncapped: float | None = field(default=None, repr=False, compare=False)
    """Where the demand is capped, the utilisation that the whole of `forces` would give."""

    @property
    def terms(self) -> tuple[Term, ...]:
        """Each action's part in `forces`."""
        return self.term_table.terms(self.term_row)

    @property
    def resistance(self) -> dict[str, float]:
        """R_d: `forces`, grown in proportion until failure. Empty with no demand or no resistance.

        In shear and in a hinge, N keeps its design value. A joint's is its strength, even where its beams
        deliver less than `forces`.
        """
        ratio = self.utilisation if self._uncapped is None else self._uncapped
        if not 0 < ratio < float("inf"):
            return {}
        return {name: force if name in self._held else force / ratio for name, force in self.forces.items()}

    @property
    def passes(self) -> bool:
        return self.utilisation <= 1

    @property
    def verdict(self) -> Verdict:
        return "adequate" if self.passes else "inadequate" if self.utilisation > 1 else "undetermined"


@dataclass(frozen=True, slots=True, kw_only=True)
class Simulation:
    """Importance sampling at the design points, of the real member and of its strict design."""

    beta: float
    """The reliability index of the real member."""
    beta_admissible: float
    """The reliability index of its strict design."""
    cov: float
    """Of the real member's Pf."""


@quick_to_pickle(packed=("alpha", "design_point", "alpha_of_least"))
@dataclass(frozen=True, slots=True, kw_only=True)
class ReliabilityCheck:
    """Phase 3, at the station, case and side with the least margin.

    Every number is None when it does not exist or cannot be trusted; `status` says which.
    """

    verdict: Verdict
    """The conclusion of this phase."""
    status: Literal[
        "converged", "bound", "zero demand", "zero resistance", "no strict design", "not converged"
    ]
    """How the calculation ended. A `bound` is a β so high that only a lower bound is given."""
    method: Literal["form", "importance sampling", "load test", "none"] = "none"
    """What decided."""
    beta: float | None = None
    """The reliability index of the member as it is, over `years`."""
    pf: float | None = None
    """The probability of failure that goes with `beta`."""
    beta_admissible: float | None = None
    """The reliability index of the same member designed strictly to the code."""
    beta_required: float | None = None
    """The reliability index that `beta` must reach."""
    alpha: Mapping[str, float]
    """By variable, from FORM: positive for a resistance (C.15). `Verification.variables` describes each."""
    design_point: Mapping[str, float]
    """Strengths in MPa; actions over their nominal value."""
    case: Text | None = None
    """The actions present in the case with the least margin."""
    x_m: float | None = None
    """The distance of its station from the start of the member."""
    is_reversal: bool = False
    """It fails on a side that no design combination of the case loads, and so has no strict design."""
    least_beta: float | None = None
    """Over all stations, cases and sides. It gives `annual_pf`."""
    alpha_of_least: Mapping[str, float] | None = None
    """That of `least_beta`, where it is another side's."""
    form_beta: float | None = None
    """The reliability index by FORM, whatever method decided."""
    simulation: Simulation | None = None
    """The result of importance sampling, where it was run."""
    years: float | None = None
    """The period to which β refers, in years."""
    annual_pf: float | None = None
    """Mean over `years` (C.4.1.3). None in an accidental situation, whose Pf is conditional on the event."""
    fails_life_safety: bool = False
    """β reaches the required one only thanks to a short life or a low target, and C.6 or C.7 is not met."""
    fails_overload: bool = False
    """β would do beside the strict design, but phase 1 is past 1.5, so `beta_required` is the target."""
    _found: tuple[FoundPoints, int] | None = field(default=None, repr=False, compare=False)
    """Its row in what the search kept. It is no part of the result, and may change with any release."""

    @property
    def margin(self) -> float | None:
        return None if self.beta is None or self.beta_required is None else self.beta - self.beta_required


@quick_to_pickle()
@dataclass(frozen=True, slots=True, kw_only=True)
class Check:
    """One member, place, failure mode and design situation."""

    member: str
    """The member's id."""
    place: str
    """`start`, `span` or `end`; `section` where the forces of one cross-section are given."""
    mode: Mode
    """The failure mode."""
    situation: SituationKind
    """The kind of design situation."""
    event: str | None
    """The accidental or seismic action that defines the situation."""
    frame: str | None
    """The name of the member's frame, if it belongs to one."""
    section: str
    """The name of the cross-section."""
    zone: str | None
    """The zone of the tests that gives its concrete's strength, if it has one."""
    clause: str
    """The standard and the clauses that give the resistance."""
    ductile: bool
    """Whether large deformations would warn of the failure (D.5.1.2)."""
    resistance_model: str
    """The row of the model set that gives θ_R."""
    verdict: Verdict
    """The conclusion, after every phase that was run."""
    phase1: FactorCheck
    """The check with the code's partial factors."""
    phase2: FactorCheck | None = None
    """The check with updated values and particularised factors. None if it was not run."""
    phase3: ReliabilityCheck | None = None
    """The probabilistic check. None if it was not run."""
    elastic: "Check | None" = field(default=None, repr=False)
    """Where this check is made on redistributed forces, the same check on the elastic ones."""

    @property
    def passed_phases(self) -> tuple[bool, ...]:
        """One flag for each phase that ran."""
        factors = tuple(phase.passes for phase in (self.phase1, self.phase2) if phase is not None)
        return factors if self.phase3 is None else (*factors, self.phase3.verdict == "adequate")

    @property
    def first_passing_phase(self) -> int | None:
        passed = self.passed_phases
        return passed.index(True) + 1 if any(passed) else None

    @property
    def phases_disagree(self) -> bool:
        """A phase passes what the last one does not."""
        return self.verdict != "adequate" and any(self.passed_phases)

    @property
    def severity(self) -> tuple[int, float, float]:
        """Sorts the worst check first."""
        rank = ("inadequate", "undetermined", "adequate").index(self.verdict)
        utilisation = (self.phase2 or self.phase1).utilisation
        if self.phase3 is None:
            return rank, 0.0, -utilisation
        margin = self.phase3.margin
        if margin is None or self.phase3.status == "bound":
            margin = float("inf") if self.verdict == "adequate" else float("-inf")
        return rank, margin, -utilisation


@dataclass(frozen=True, kw_only=True)
class VariableInfo:
    """What a name in `alpha` stands for."""

    role: Literal["material", "geometry", "permanent", "variable", "seismic", "model"]
    """The kind of variable."""
    label: Text
    """Its name in a report."""
    measurement: Text | None
    """What would narrow its uncertainty, if anything can."""


@dataclass(frozen=True, kw_only=True)
class SystemReliability:
    """A frame as a series system (C.3.1.5): it fails when any of its checks does. It does not decide."""

    frame: str | None
    """The frame's name. None for the members that belong to no frame."""
    situation: SituationKind
    """The kind of design situation."""
    event: str | None
    """The accidental or seismic action that defines the situation, if there is one."""
    beta: float
    """The estimate of the system's reliability index."""
    beta_lower: float
    """A lower bound on it."""
    beta_upper: float
    """An upper bound on it."""
    years: float
    """The period to which they refer, in years."""
    components: int
    """The number of checks in the system."""


@dataclass(frozen=True, kw_only=True)
class LoadTestResult:
    """One check of a member under a load that it has survived, or is to be tested with."""

    member: str
    """The member's id."""
    place: str
    """The place of the check along the member."""
    mode: Mode
    """The failure mode."""
    status: Literal["survived", "planned"]
    """Whether the test has been survived, or is only planned."""
    action: str
    """The action that the test load stands for."""
    load_factor: float
    """The test load over that action's nominal value."""
    pf_during_test: float
    """The probability that the check fails under the test load."""
    beta_before: float
    """The reliability index without the test."""
    beta_after: float | None
    """Given survival, by simulation; None if that could not be trusted. A planned test decides nothing."""
    beta_required: float
    """The reliability index that the check must reach."""
    cov: float | None
    """The coefficient of variation of the simulated Pf behind `beta_after`."""
