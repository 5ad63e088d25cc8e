"""The scene of a building, from each of its structural models that has a place in space."""

from collections.abc import Callable

from assessment.building import Building
from assessment.core.wording import names, phrase
from assessment.report.view.of_frames import add_frames
from assessment.report.view.of_structure import add_structure
from assessment.report.view.scene import Scene

_DRAWERS: dict[str, Callable[[Scene, Building], None]] = {"structure": add_structure, "frames": add_frames}


def scene_of(building: Building) -> Scene:
    """It needs no analysis, so a building that is a mechanism can still be looked at."""
    scene = Scene()
    for key, add in _DRAWERS.items():
        if key in building.structural_models:
            add(scene, building)
    drawn = {load.action for member in scene.members for load in member.loads}
    drawn |= {load.action for load in scene.point_loads}
    drawn |= {action for floor in scene.floors for action in (*floor.loads_kn_m2, *floor.edge_loads_kn_m)}
    if scene.members and (others := [name for name in building.actions if name not in drawn]):
        scene.remarks.append(
            phrase(
                "Where loads are shown, they are those that the file writes. It writes none for {actions}.",
                actions=names(others),
            )
        )
    return scene
