"""What the datasets of a calibration and of a sweep share."""

from collections.abc import Collection

FORMAT = 1


def unused(name: str, taken: Collection[str]) -> str:
    """A user's name, with underscores after it if the dataset has another use for it."""
    return unused(name + "_", taken) if name in taken else name
