import pytest

from assessment.phases import choice


@pytest.fixture(params=["every side", "chosen sides"])
def either_search(request, monkeypatch):
    """A few members have every side solved. In a building, the same members have theirs chosen."""
    if request.param == "chosen sides":
        monkeypatch.setattr(choice, "_FEW_ROWS", 0)
