"""A project's company and logo: checked on the way in, on every document, and frozen with a revision."""

import struct
import zlib
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, PngImagePlugin
from pypdf import PdfReader

from discalc import sheets
from discalc.projects import managing
from discalc.projects.models import Event, Logo
from discalc.sheets.logos import as_logo

RED, BLUE = (200, 0, 0), (0, 0, 200)


def picture(colour=RED, size=(120, 40), mode="RGB", kind="PNG", **options):
    file = BytesIO()
    Image.new(mode, size, colour).save(file, kind, **options)
    return file.getvalue()


def claiming(width, height):
    """A PNG's header alone says how large it is."""
    header = b"IHDR" + struct.pack(">II", width, height) + picture()[24:29]
    return picture()[:12] + header + struct.pack(">I", zlib.crc32(header)) + picture()[33:]


def colours_in(document):
    pdf = document if isinstance(document, bytes) else b"".join(document.streaming_content)
    return [each.image.convert("RGB").getpixel((1, 1)) for each in PdfReader(BytesIO(pdf)).pages[0].images]


@pytest.fixture
def edit(mine, project):
    def send(logo=None, **fields):
        project.refresh_from_db()
        files = {} if logo is None else {"logo": SimpleUploadedFile("logo.png", logo)}
        form = project.details() | {"version": project.version} | fields | files
        response = mine.post(f"/projects/{project.pk}/edit/", form)
        project.refresh_from_db()
        return response

    return send


def test_company_and_logo_head_every_document(edit, mine, project, device, poppler):
    edit(picture(), company="A & <b>B</b> 工程公司")
    for path in (f"devices/{device.pk}/sheet", f"devices/{device.pk}/datasheet", f"projects/{project.pk}/summary"):
        pdf = b"".join(mine.get(f"/{path}.pdf").streaming_content)
        assert colours_in(pdf) == [RED]
        assert "A&<b>B</b>工程公司" in poppler.pages(pdf)[0].replace(" ", "")


def test_a_revision_keeps_the_letterhead_that_it_was_issued_with(edit, mine, issue_revision, poppler):
    edit(picture(), company="First name")
    revision = issue_revision()
    edit(picture(BLUE), company="Second name")
    datasheet = b"".join(mine.get(f"/revisions/{revision.pk}/datasheet.pdf").streaming_content)
    for pdf in (revision.pdf(), datasheet):
        assert colours_in(pdf) == [RED]
        assert "First name" in poppler.pages(pdf)[0]
    assert sheets.verify(revision.pdf()).record.heading.company == "First name"


def test_a_logo_stays_until_it_is_removed_and_goes_with_a_copy(edit, project, owner):
    edit(picture())
    edit(client="Another")
    assert managing.create_project(owner, {"name": "Copy"}, copy_of=project).logo == project.logo == Logo.objects.get()
    edit(remove_logo="on")
    assert project.logo is None
    changes = [event.changes for event in Event.objects.filter(project=project) if "logo" in event.changes]
    assert len(changes) == 2


@pytest.mark.parametrize(
    ("upload", "complaint"),
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or JPEG"),
        (picture(kind="GIF"), "not a PNG or JPEG"),
        (picture()[:60], "damaged"),
        (picture(kind="JPEG")[:-40], "damaged"),
        (picture() + bytes(3 * 1024 * 1024), "larger than 2 MB"),
        (claiming(4001, 4000), "16 million pixels"),
        (claiming(60_000, 60_000), "16 million pixels"),
    ],
    ids=["svg", "gif", "cut png", "cut jpeg", "large file", "many pixels", "far too many"],
)
def test_a_bad_logo_is_refused_and_what_was_typed_is_kept(edit, project, upload, complaint):
    page = edit(upload, company="Typed with it").text
    assert complaint in page
    assert "Typed with it" in page
    assert (project.company, Logo.objects.count()) == ("", 0)


def test_nothing_but_the_pixels_is_kept():
    comments = PngImagePlugin.PngInfo()
    comments.add_text("Author", "private")
    assert b"private" not in as_logo(picture(pnginfo=comments) + b"private")
    assert as_logo(picture(pnginfo=comments)) == as_logo(picture())


@pytest.mark.parametrize(
    ("upload", "size", "colour"),
    [
        (picture(size=(3000, 500)), (600, 100), RED),
        (picture((0, 0, 0, 0), mode="RGBA"), (120, 40), (255, 255, 255)),
        (picture(0x8080, mode="I;16"), (120, 40), (128, 128, 128)),
        (picture((0, 255, 255, 0), mode="CMYK", kind="JPEG"), (120, 40), (255, 0, 0)),
        (picture(kind="JPEG", exif=b"Exif\0\0II*\0\x08\0\0\0\1\0\x12\1\3\0\1\0\0\0\6\0\0\0\0\0\0\0"), (40, 120), RED),
    ],
    ids=["large", "transparent", "16 bits", "cmyk", "turned"],
)
def test_a_logo_looks_as_it_did(upload, size, colour):
    logo = Image.open(BytesIO(as_logo(upload)))
    assert (logo.format, logo.size) == ("PNG", size)
    assert logo.getpixel((5, 5)) == pytest.approx(colour, abs=3)
