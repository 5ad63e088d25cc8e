import shutil

import pytest

# Every name is one that a page, a script or an object's prototype could take for its own.
TWO_BAYS = """
format = 1
name = "</title></script><script>alert(1)</script>"

[materials]
concrete = { kind = "concrete", fck_mpa = 25 }
steel = { kind = "rebar", fyk_mpa = 500 }

[actions]
own = { kind = "self-weight" }
constructor = { kind = "permanent" }
use = { kind = "imposed", category = "A1" }

[sections.__proto__]
b_mm = 400
h_mm = 400
concrete = "concrete"
steel = "steel"
bars = [{ bars = "4Ø20", depth_mm = 40 }, { bars = "4Ø20", depth_mm = 360 }]
stirrups = { diameter_mm = 8, spacing_mm = 100 }

[sections."<img src=x onerror=alert(1)>"]
b_mm = 300
h_mm = 300
concrete = "concrete"
steel = "steel"
bars = [{ bars = "2Ø10", depth_mm = 40 }, { bars = "2Ø10", depth_mm = 260 }]
stirrups = { diameter_mm = 8, spacing_mm = 100 }

[structure]
x_m = { A = 0, B = 4, C = 10 }
y_m = { 1 = 0, 2 = 4 }
levels_m = [3, 6]
columns = [{ section = "__proto__" }]
beams = [
  { section = "__proto__" },
  { in = "B1:C1", levels = 1, section = "<img src=x onerror=alert(1)>", loads_kn_m = { constructor = 7.5 } },
]
floors = [{ span = "y", loads_kn_m2 = { constructor = 4.0, use = "code" } }]
"""


@pytest.fixture(scope="session")
def two_bays():
    """A structure in which one beam, B1-C1.1, is far too weak."""
    return TWO_BAYS


@pytest.fixture(scope="module")
def browser():
    if (program := shutil.which("chromium") or shutil.which("google-chrome")) is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(
            executable_path=program, args=["--disable-gpu", "--disable-background-networking"]
        )


@pytest.fixture
def tab(browser):
    """With no network. A script's error, a dialog or a refusal by the page's policy fails the test."""
    faults = []
    page = browser.new_page(viewport={"width": 1400, "height": 900}, offline=True)
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda message: "Policy" in message.text and faults.append(message.text))
    yield page
    page.close()
    assert faults == []
