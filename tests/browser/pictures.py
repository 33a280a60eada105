"""The manual's pictures. Tests take them on their way, if the variable PICTURES names a folder such as docs."""

import io
import os
import subprocess
from pathlib import Path

from PIL import Image

FOLDER = os.environ.get("PICTURES")


def picture_of_page(page, name, height=900):
    if FOLDER:
        page.mouse.move(0, 0)
        page.evaluate("() => { document.activeElement.blur(); scrollTo(0, 0); }")
        size = page.viewport_size
        page.set_viewport_size(size | {"height": height})
        _save(page.screenshot(animations="disabled"), name)
        page.set_viewport_size(size)


def picture_of_sheet(pdf, name):
    if FOLDER:
        command = ["pdftoppm", "-png", "-r", "90", "-singlefile", "-"]
        _save(subprocess.run(command, input=pdf, capture_output=True, check=True).stdout, name)


def _save(png, name):
    small = Image.open(io.BytesIO(png)).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    small.save(Path(FOLDER) / f"{name}.png", optimize=True)
