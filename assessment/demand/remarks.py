"""What the analysis assumes, and what it leaves out."""

from assessment.building import Building
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.demand.effects import Demand
from assessment.demand.notes import Notes


def on_actions(building: Building, demand: Demand, notes: Notes) -> None:
    for name, action in building.actions.items():
        if action.is_derived and building.structure is None:
            cause = tr("only a `[structure]` derives loads from the site; give this action's loads or forces")
            raise InputError(cause, f"actions.{name}")
    for name, action in building.actions.items() if demand.all_places else ():
        if not (demand.effects[name].any() or name in demand.torques):
            if action.kind in ("seismic", "accidental"):
                raise InputError(
                    tr("acts on no member, so its situation cannot be checked"), f"actions.{name}"
                )
            notes.warnings.append(phrase("The action {name} acts on no member.", name=name))
        elif action.kind == "wind" and len(demand.arrangements[name]) == 1:
            notes.not_checked.append(
                phrase("Wind from any direction but the one given for {name}.", name=name)
            )
