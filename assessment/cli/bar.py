"""The progress bar of a terminal."""

import math
import time
from collections.abc import Sequence

from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from assessment.cli.language import language
from assessment.core.borrowed import text_of
from assessment.core.countdown import Countdown, Stage
from assessment.core.text import Message
from assessment.core.wording import phrase, say


class Bar:
    """What is being done, how far the run has gone, and the time left. Rich draws it again as time passes."""

    def __init__(self, stages: Sequence[Stage]) -> None:
        # Rich draws from a thread of its own, which does not know the language of the run.
        self._began, self._language = time.monotonic(), language()
        self._countdown, self._is_whole_run = Countdown(stages, self._began), bool(stages)
        self._stage, self._fraction = stages[0].name if stages else "", 0.0

    def report(self, stage: str, fraction: float) -> None:
        self._countdown.report(stage, fraction, time.monotonic())
        self._stage = stage
        if not self._is_whole_run:
            self._fraction = fraction

    def __rich__(self) -> Table:
        now = time.monotonic()
        spent, left = now - self._began, self._countdown.seconds_left(now)
        if self._is_whole_run and left is not None:
            self._fraction = max(self._fraction, spent / (spent + left + 1))
        times = _clock(spent)
        if left is not None:
            rest = _clock(max(math.ceil(left), 1))
            times = say(phrase("{spent}, about {rest} left", spent=times, rest=rest), self._language)
        # A name with values is a sentence of `reliability`, and any other is an entry of the catalogue.
        stage = self._stage and Message(text_of(self._stage).say(self._language)).say(self._language)
        line = Table.grid(padding=(0, 1))
        line.add_row(ProgressBar(1.0, self._fraction, width=24), Text(stage), Text(f"({times})"))
        return line


def _clock(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes}:{rest:02}"
