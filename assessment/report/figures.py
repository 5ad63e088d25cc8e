"""Figures in the house style. Matplotlib is imported only when one is drawn."""

import io
import math
import textwrap
import warnings
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from assessment.core.labels import Labels, labelled
from assessment.core.languages import LANGUAGES, Language
from assessment.core.text import Words, runs
from assessment.core.wording import number
from assessment.report import palette
from assessment.report.characters import printable

_CM_PER_INCH = 2.54
_PNG_DPI, _POINTS_PER_INCH = 200, 72
_LONGEST_LABEL = 120
_STYLE = {
    # A user's `$a_$` is a name, not a formula.
    "text.parse_math": False,
    "text.color": palette.INK,
    "font.sans-serif": ["Arial", "Liberation Sans", "Helvetica", "DejaVu Sans"],
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.edgecolor": palette.MUTED,
    "axes.labelcolor": palette.INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 9),
    "grid.color": "#e4e8ec",
    "grid.linewidth": 0.5,
    "xtick.color": palette.MUTED,
    "ytick.color": palette.MUTED,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "lines.linewidth": 1.5,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.fonttype": "none",
    "svg.hashsalt": "fiable",
}


@dataclass(frozen=True)
class Canvas:
    """A Matplotlib figure and the language to label it in."""

    figure: Any
    language: Language
    labels: Labels = field(default_factory=dict)

    def axes(
        self, x: Words = "", y: Words = "", *, at: tuple[int, int, int] = (1, 1, 1), **options: Any
    ) -> Any:
        """Labelled axes, `at` (rows, columns, position from 1). `options` go to `add_subplot`."""
        return self.figure.add_subplot(*at, xlabel=self.say(x), ylabel=self.say(y), **options)

    def say(self, words: Words, letters: int = _LONGEST_LABEL) -> str:
        """A label, cut to `letters`. A legend would drop one that starts with an underscore."""
        label = printable("".join(run.words for run in runs(labelled(words, self.labels), self.language)))
        label = label if len(label) <= letters else label[: letters - 1] + "…"
        return " " + label if label.startswith("_") else label

    def wrapped(self, words: Words, letters: int, lines: int = 2) -> str:
        """A label in lines of `letters`, which is cut only if it needs more than `lines`."""
        return textwrap.fill(self.say(words), letters, max_lines=lines, placeholder="…")


@dataclass(frozen=True)
class Figure:
    """`draw` is called when the document is rendered, with a canvas in the document's language."""

    caption: Words
    draw: Callable[[Canvas], None]
    _: KW_ONLY
    width_cm: float = 17.0
    height_cm: float = 7.0


def render_figure(figure: Figure, language: Language, kind: Literal["svg", "png"]) -> bytes:
    import matplotlib
    import matplotlib.figure
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    # A user's matplotlibrc must not restyle a signed report, nor send its labels through LaTeX.
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    series = {"axes.prop_cycle": matplotlib.cycler(color=palette.SERIES)}
    # A browser finds a missing glyph by itself; Matplotlib needs a second font, which slows every label.
    fonts = {"font.family": ["sans-serif"] if kind == "svg" else ["sans-serif", "DejaVu Sans"]}
    picture = io.BytesIO()
    with matplotlib.rc_context(defaults | _STYLE | series | fonts), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|.*does not support .* natively")
        size = (figure.width_cm / _CM_PER_INCH, figure.height_cm / _CM_PER_INCH)
        sheet = matplotlib.figure.Figure(figsize=size, dpi=_PNG_DPI, layout="constrained")
        figure.draw(Canvas(sheet, language))
        for axes in sheet.axes:
            _localise_ticks(axes.xaxis, language)
            _localise_ticks(axes.yaxis, language)
        if not sheet.legends and isinstance(sheet.get_layout_engine(), ConstrainedLayoutEngine):
            # This one measures every label once and not twice, but leaves no room for a figure's own legend.
            sheet.set_layout_engine("tight", pad=0.4, w_pad=1.2)
        # `savefig` would draw everything twice.
        if kind == "svg":
            picture.write(_svg(sheet).encode())
        else:
            from matplotlib.backends.backend_agg import FigureCanvasAgg

            FigureCanvasAgg(sheet).print_png(picture)
    return picture.getvalue()


def _svg(sheet: Any) -> str:
    """With one renderer to lay out and to draw, since each renderer measures every label anew."""
    from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG

    sheet.dpi, written = _POINTS_PER_INCH, io.StringIO()
    unsigned = dict.fromkeys(("Date", "Creator", "Format", "Type"))
    renderer = RendererSVG(*sheet.get_size_inches() * _POINTS_PER_INCH, written, metadata=unsigned)
    canvas: Any = FigureCanvasSVG(sheet)
    canvas.get_renderer = lambda: renderer
    sheet.draw(renderer)
    renderer.finalize()
    return written.getvalue()


def _localise_ticks(axis: Any, language: Language) -> None:
    from matplotlib import ticker

    decimal = LANGUAGES[language].decimal

    class LocalDecimals(ticker.ScalarFormatter):
        def __call__(self, value: float, position: int | None = None) -> str:
            return super().__call__(value, position).replace(".", decimal)

    if isinstance(axis.get_major_formatter(), ticker.LogFormatter):
        # Matplotlib's own logarithmic labels are formulas, which are switched off.
        low, high = sorted(axis.get_view_interval())
        if high < 100 * low:
            axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(lambda value, _: _logarithmic_label(value, language))
        axis.set_minor_formatter(ticker.NullFormatter())
    elif decimal != "." and type(axis.get_major_formatter()) is ticker.ScalarFormatter:
        axis.set_major_formatter(LocalDecimals())


def _logarithmic_label(value: float, language: Language) -> str:
    spec = "g" if abs(math.log10(value)) < 3.99 else ".0e"
    return number(value, spec).say(language).removeprefix("1×")
