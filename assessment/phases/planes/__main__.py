"""`python -m assessment.phases.planes` compiles this kernel and the sections' now, not in the first run."""

from assessment import example_path, load_building
from assessment.mechanics.section.kernel.__main__ import compile_all
from assessment.phases import verify


def compile_planes() -> None:
    """Checks one beam, which calls each entry."""
    verify(load_building(example_path("beam")))


if __name__ == "__main__":
    compile_all()
    compile_planes()
