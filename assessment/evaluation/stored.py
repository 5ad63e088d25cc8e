"""Opening a `result.json` again."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from assessment.building import Source
from assessment.core.errors import InputError, detail_of
from assessment.core.verdicts import Verdict
from assessment.core.wording import phrase, tr
from assessment.evaluation.document import KIND
from assessment.evaluation.tables import checks_dataset, checks_frame
from assessment.files.source import read_bytes
from assessment.files.toml import FORMAT

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

MAX_RESULT_BYTES = 4 * 2**30
_KEYS = (
    "name",
    "verdict",
    "headline",
    "last_phase",
    "target_beta",
    "remaining_life_years",
    "variables",
    "caveats",
    "checks",
)


@dataclass(frozen=True, repr=False)
class StoredResult:
    """A `result.json`, with the same tables as the `Assessment` that wrote it."""

    _document: Mapping[str, Any]

    @property
    def verdict(self) -> Verdict:
        return self._document["verdict"]

    def to_dict(self) -> dict[str, Any]:
        return dict(self._document)

    def to_frame(self) -> "pd.DataFrame":
        return checks_frame(self._document)

    def to_dataset(self) -> "xr.Dataset":
        return checks_dataset(self._document)


def load_result(path: Source) -> StoredResult:
    """Read the `result.json` at `path`, written by this or an earlier version."""
    content = read_bytes(Path(path), MAX_RESULT_BYTES)
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(phrase("not valid JSON{detail}", detail=detail_of(error)), file=path) from None
    if not isinstance(document, dict) or document.get("kind") != KIND:
        raise InputError(tr("not the result of an assessment"), file=path)
    if document.get("format") != FORMAT:
        cause = phrase(
            "this version of fiable reads format {format}, not {version}",
            format=FORMAT,
            version=repr(document.get("format")),
        )
        raise InputError(cause, "format", path)
    for key in _KEYS:
        if key not in document:
            raise InputError(tr("missing, so the result is not whole"), key, path)
    return StoredResult(document)
