"""The seismic checks once more, with the behaviour factor that any concrete building may take."""

from dataclasses import replace

from assessment.building.elements import element_ids
from assessment.codes.en1998_3 import LOW_DUCTILITY_Q
from assessment.demand import Demand, action_effects
from assessment.demand.sources import sources_of
from assessment.phases.screening.earthquake import scaled_frame
from assessment.phases.verification import Verification, verify


def verified_with(verification: Verification, q_ductile: float) -> Verification:
    """The seismic checks with this factor for ductile modes, and at most 1.5 for brittle ones."""
    basis, demand = verification.basis, verification.demand
    building, earthquake = basis.building, basis.building.earthquake
    assert earthquake is not None
    q_brittle = min(earthquake.q_brittle, LOW_DUCTILITY_Q)
    lowered = earthquake.model_copy(update={"q_ductile": q_ductile, "q_brittle": q_brittle})
    building = building.model_copy(update={"earthquake": lowered})
    has_given_elements = any(element_ids(building))
    if not has_given_elements and all(source.follows_the_spectrum(demand) for source in sources_of(building)):
        demand = action_effects(building)
    else:
        demand = _scaled(demand, earthquake.q_ductile / q_ductile, q_ductile, q_brittle)
    return verify(
        building,
        last_phase=verification.last_phase,
        seed=verification.seed,
        situations=["seismic"],
        basis=replace(basis, building=building),
        demand=demand,
    )


def _scaled(demand: Demand, factor: float, q_ductile: float, q_brittle: float) -> Demand:
    """Given forces were reduced by the file's factor, and no spectrum gives back more than its full ratio."""
    return replace(
        demand,
        effects={**demand.effects, **{event: factor * demand.effects[event] for event in demand.seismic}},
        torques={name: (factor if name in demand.seismic else 1) * T for name, T in demand.torques.items()},
        frames=tuple(scaled_frame(frame, demand.seismic, factor) for frame in demand.frames),
        seismic_factor=factor * demand.seismic_factor,
        seismic={
            event: replace(
                each, q_ductile=q_ductile, q_brittle=q_brittle, brittle_scale=q_ductile / q_brittle
            )
            for event, each in demand.seismic.items()
        },
    )
