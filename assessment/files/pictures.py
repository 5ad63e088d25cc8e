"""A user's photograph, made fit to be embedded in a report."""

import io
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.source import read_bytes

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PICTURE_BYTES = 50 * 2**20
MAX_MEGAPIXELS = 120
LONGEST_SIDE_PX = 1400
"""About 200 dots an inch across the whole width of a page."""
_JPEG_QUALITY = 82
_LARGEST_PNG_BYTES = 300_000
"""A drawing stays a PNG, with its sharp lines. A heavier PNG is a photograph, and becomes a JPEG."""


@dataclass(frozen=True, kw_only=True)
class Picture:
    content: bytes
    media_type: str
    width_px: int
    height_px: int


def read_picture(path: Path) -> Picture:
    """Upright, scaled down and encoded again from its pixels alone, so that it tells no place or camera."""
    from PIL import Image, ImageOps, UnidentifiedImageError

    content = read_bytes(path, MAX_PICTURE_BYTES)
    too_large = phrase("has more than the limit of {limit} megapixels", limit=MAX_MEGAPIXELS)
    try:
        # Pillow warns of odd metadata, which are dropped, and of sizes under the limit here.
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(content), formats=("JPEG", "PNG"))
            if image.width * image.height > MAX_MEGAPIXELS * 1e6:
                raise Image.DecompressionBombError
            image.draft("RGB", (LONGEST_SIDE_PX, LONGEST_SIDE_PX))
            pixels = _on_white(ImageOps.exif_transpose(image) or image)
    except UnidentifiedImageError:
        raise InputError(tr("is not a JPEG or PNG picture; export it as one"), file=path) from None
    except Image.DecompressionBombError:
        raise InputError(too_large, file=path) from None
    except (OSError, SyntaxError, ValueError):
        raise InputError(tr("is a damaged or incomplete picture"), file=path) from None
    pixels.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX))
    if image.format == "PNG" and len((drawing := _encoded(pixels, "png")).content) <= _LARGEST_PNG_BYTES:
        return drawing
    return _encoded(pixels, "jpeg")


def _on_white(image: "Image") -> "Image":
    """A new image of the same pixels, with white behind those that are transparent."""
    from PIL import Image

    if image.mode.startswith("I"):
        # Converting 16-bit grey would clip it to white.
        image = image.convert("I").point(lambda grey: grey / 256).convert("L")
    sheet, layer = Image.new("RGB", image.size, "white"), image.convert("RGBA")
    sheet.paste(layer, mask=layer)
    return sheet


def _encoded(pixels: "Image", kind: str) -> Picture:
    stream = io.BytesIO()
    pixels.save(stream, kind, quality=_JPEG_QUALITY)
    return Picture(
        content=stream.getvalue(), media_type=f"image/{kind}", width_px=pixels.width, height_px=pixels.height
    )
