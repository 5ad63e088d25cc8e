"""Labels, the cadastral reference and photographs, from the file to the report."""

import base64
import io
import re
import zipfile

import pytest
from PIL import Image

from assessment import InputError, assess, check_building, load_building
from assessment.core.labels import labelled
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.files.inputs import inputs_of
from assessment.files.pictures import LONGEST_SIDE_PX, read_picture
from assessment.report.chapters.particulars import particulars, photographs
from assessment.report.document import Document
from assessment.report.findings import Findings
from assessment.report.html import render_html
from assessment.report.word import render_word

ORIENTATION, CAMERA, GPS = 0x0112, 0x0110, 0x8825
PHOTO = '[report]\nphotographs = [{ file = "crack.jpg", caption = "A crack", member = "CD2" }]'


@pytest.fixture
def beam_with(cases, tmp_path):
    def write(tables="", name='"Floor beam over a support"'):
        (tmp_path / "cores.csv").write_bytes((cases / "cores.csv").read_bytes())
        text = (cases / "beam.toml").read_text(encoding="utf-8").replace('"Floor beam over a support"', name)
        (tmp_path / "beam.toml").write_text(f"{text}\n{tables}\n", encoding="utf-8")
        return tmp_path / "beam.toml"

    return write


def sideways_photo(path):
    """Red on its left. By orientation 6 of the EXIF standard it is shown a quarter turn clockwise."""
    image, exif = Image.new("RGB", (2000, 1000), "blue"), Image.Exif()
    image.paste("red", (0, 0, 1000, 1000))
    exif[ORIENTATION], exif[CAMERA], exif[GPS] = 6, "SecretCam", {1: "N", 2: (37.0, 10.0, 0.0)}
    image.save(path, exif=exif, comment="SecretNote")
    return path


def test_a_photograph_is_turned_upright_scaled_down_and_stripped(tmp_path):
    picture = read_picture(sideways_photo(tmp_path / "crack.jpg"))
    image = Image.open(io.BytesIO(picture.content))
    assert image.size == (picture.width_px, picture.height_px) == (LONGEST_SIDE_PX / 2, LONGEST_SIDE_PX)
    assert image.getpixel((350, 100))[0] > 200 > image.getpixel((350, 1300))[0]
    assert not image.getexif()
    assert b"Secret" not in picture.content


@pytest.mark.parametrize(("mode", "colour", "grey"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 0x8000, 128)])
def test_a_png_keeps_its_look(tmp_path, mode, colour, grey):
    Image.new(mode, (8, 8), colour).save(tmp_path / "sketch.png")
    picture = read_picture(tmp_path / "sketch.png")
    assert picture.media_type == "image/png"
    assert Image.open(io.BytesIO(picture.content)).getpixel((4, 4)) == (grey,) * 3


def test_the_particulars_reach_the_page_and_the_word_file(beam_with, tmp_path):
    photo = sideways_photo(tmp_path / "crack.jpg")
    result = assess(
        beam_with(f'{PHOTO}\nyear_built = 1972\nconstruction_codes = ["EH-68"]'), last_phase=1, options=False
    )
    assert photo in inputs_of(result.building), "so that no output may replace it"
    findings = Findings(result)
    assert photographs(findings, "results") == []
    document = Document("Beam", [*particulars(findings), *photographs(findings, "damage")])
    page, content = render_html(document, "es"), read_picture(photo).content
    assert re.search("1972.*EH-68.*CD2: A crack", page, re.DOTALL)
    assert base64.b64encode(content).decode() in page
    with zipfile.ZipFile(io.BytesIO(render_word(document, "es"))) as word:
        assert content in [word.read(name) for name in word.namelist()]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.unlink(), "no such file"),
        (lambda path: path.write_text("words"), "not a JPEG or PNG"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "damaged or incomplete"),
    ],
)
def test_check_refuses_a_photograph_that_cannot_be_shown(beam_with, tmp_path, spoil, cause):
    spoil(sideways_photo(tmp_path / "crack.jpg"))
    with pytest.raises(InputError, match=f"crack.jpg.*{cause}"):
        check_building(beam_with(PHOTO))


@pytest.mark.parametrize(
    ("tables", "is_doubted"),
    [
        # The valid one is the example in python-stdnum's documentation.
        ('[report]\ncadastral_reference = "7837301 VG8173B 0001 TT"', False),
        ('[report]\ncadastral_reference = "7837301VG8173B"', False),
        ('[report]\ncadastral_reference = "7837310VG8173B0001TT"', True),
        ('[labels]\nusee = "Use"', True),
    ],
)
def test_what_may_be_mistyped_gives_a_warning(beam_with, tables, is_doubted):
    warnings = " ".join(each.en for each in check_building(beam_with(tables)).warnings)
    assert bool(re.search("may be mistyped|usee", warnings)) == is_doubted


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ('[labels]\nCD2 = "Beam"', "as its id"),
        ('[labels]\nG = "Weight"', "symbol"),
        (PHOTO.replace("CD2", "CD9"), "CD9"),
    ],
)
def test_a_label_or_a_photograph_must_name_one_thing(beam_with, tables, cause):
    with pytest.raises(InputError, match=cause):
        load_building(beam_with(tables))


def test_labels_replace_whole_names_alone(beam_with, read_report):
    labels = '[labels]\nself_weight = { en = "own weight", es = "peso propio" }'
    result = assess(beam_with(labels, '{ en = "Beam", es = "Viga" }'), last_phase=1, options=False)
    assert (result.building.name, result.building.title.es, result.to_dict()["name"]) == (
        "Beam",
        "Viga",
        "Beam",
    )
    text = read_report(result, "es").text
    assert "peso propio" in text
    assert "self_weight" not in text
    sentence = phrase("{first} and {last}", first=Text.verbatim("self_weight"), last="self_weight too")
    assert labelled(sentence, result.building.labels).en == "own weight and self_weight too"
