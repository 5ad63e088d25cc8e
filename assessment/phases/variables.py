"""What each random variable of phase 3 stands for, and what would narrow it."""

from collections.abc import Iterable

from assessment.building import Building
from assessment.core.wording import phrase, tr
from assessment.evidence.geometry import PREFIX
from assessment.phases.limit_state import model_factor_name
from assessment.phases.results import VariableInfo

_MODELS = {
    "theta_R": VariableInfo(
        role="model",
        label=phrase("resistance model θ~R~"),
        measurement=tr("a load test"),
    ),
    "theta_E": VariableInfo(
        role="model",
        label=phrase("action-effect model θ~E~"),
        measurement=None,
    ),
}
_MODELS |= {
    PREFIX + key: VariableInfo(role="model", label=label, measurement=tr("a load test"))
    for key, label in (
        ("corroded_bending", tr("model of corroded bars")),
        ("corroded_shear", tr("model of corroded stirrups")),
    )
}
_SURVEY = tr("a survey of the sections and their bars")
_GEOMETRY = {
    "width_factor": (tr("section width"), _SURVEY),
    "height_factor": (tr("section depth"), _SURVEY),
    "cover_shift_mm": (tr("cover"), _SURVEY),
    "bar_area_factor": (tr("bar area"), _SURVEY),
    "stirrup_area_factor": (tr("stirrup area"), _SURVEY),
    "section_loss": (
        tr("measured loss of bar section"),
        tr("measuring more corroded bars"),
    ),
    "corrosion_rate": (
        tr("corrosion rate"),
        tr("measuring the corrosion current"),
    ),
    "corrosion_rate_top": (tr("corrosion rate of the top bars"), tr("measuring the corrosion current")),
    "corrosion_rate_bottom": (tr("corrosion rate of the bottom bars"), tr("measuring the corrosion current")),
}
_CORES = tr("more cores")
_COUPONS = tr("coupons tested in tension")
_WEIGHING = tr("weighing it in trial openings")


def describe_variables(building: Building, names: Iterable[str]) -> dict[str, VariableInfo]:
    known = dict(_MODELS)
    for key, (label, measurement) in _GEOMETRY.items():
        known[PREFIX + key] = VariableInfo(role="geometry", label=label, measurement=measurement)
    for name, material in building.materials.items():
        label = phrase("strength of {name}", name=name)
        test = _CORES if material.kind == "concrete" else _COUPONS
        known[name] = VariableInfo(role="material", label=label, measurement=test)
    for name, action in building.actions.items():
        label = phrase("action {name}", name=name)
        if action.is_permanent:
            known[name] = VariableInfo(role="permanent", label=label, measurement=_WEIGHING)
            continue
        known[name] = VariableInfo(
            role="variable" if action.is_variable else "seismic", label=label, measurement=None
        )
        model = phrase("load model of {name}", name=name)
        known[model_factor_name(name)] = VariableInfo(role="model", label=model, measurement=None)
    return {name: known[name] for name in names}
