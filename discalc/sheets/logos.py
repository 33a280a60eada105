"""An uploaded logo, checked and made anew: nothing of the file but its pixels reaches a document."""

from io import BytesIO

from django.utils.translation import gettext as _
from PIL import Image, ImageFile, ImageOps

from .errors import SheetError

LARGEST_FILE = 2 * 1024 * 1024
MOST_PIXELS = 16_000_000
PRINTED_SIZE = (600, 200)  # pixels: about 360 to the inch, in the letterhead's 42 by 14 mm


def as_logo(upload: bytes) -> bytes:
    """A small PNG on white. Raises SheetError."""
    if len(upload) > LARGEST_FILE:
        raise SheetError(_("The logo file is larger than 2 MB. Upload a smaller file."))
    try:
        picture = _decoded(upload)
    except Image.DecompressionBombError:
        picture = None
    except Exception as error:  # Pillow's decoders raise nearly anything at a damaged file.
        raise SheetError(_("This is not a PNG or JPEG picture, or it is damaged.")) from error
    if picture is None:
        raise SheetError(_("The logo has more than 16 million pixels. Upload a smaller picture."))
    picture.thumbnail(PRINTED_SIZE, Image.Resampling.LANCZOS)
    paper = Image.new("RGB", picture.size, "white")
    paper.paste(picture, mask=picture)
    output = BytesIO()
    paper.save(output, "PNG", optimize=True)
    return output.getvalue()


def _decoded(upload: bytes) -> Image.Image | None:
    """None if its header names too many pixels to decode."""
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # Importing WeasyPrint turns this setting on for the whole process.
    with Image.open(BytesIO(upload), formats=("PNG", "JPEG")) as opened:
        if opened.width * opened.height > MOST_PIXELS:
            return None
        upright = ImageOps.exif_transpose(opened)
    if upright.mode.startswith("I"):  # 16 bits of grey, which a plain conversion would clip to white
        upright = upright.point(lambda grey: grey / 257)
    return upright.convert("RGBA")
