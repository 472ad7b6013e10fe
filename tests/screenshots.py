"""Takes the pictures of the README again: python -m tests.screenshots

It needs Chromium, LibreOffice and pdftoppm.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageChops, ImageOps

import regengine
from tests.support import ROOT, chromium, write_csv
from tests.web.driver import expect, opened, served

DOCS = ROOT / "docs"
REFORM = """format: 1
id: reform
extends: fr-cgi
title: France, with an invented reform

parameters:
  profit_share:
    cite: Reform, art. 1
    from:
      2010: 40%

examples:
  - title: The lower share
    each_row: {line: hail, earned_premium: 1000}
    rows: [{year: 2024, claims: 400, expenses: 200}]
    expect: [{year: 2024, closing: 160}]
"""


def workbench(folder):
    write_csv(folder / "insurer.csv", regengine.example())
    with (
        served(folder) as server,
        chromium() as browser,
        opened(browser, server, 1280, 680) as bench,
    ):
        bench.start_amendment("fr-cgi", "reform.yaml", REFORM)
        expect(bench.result("Effect")).to_contain_text("1 of 1 pass")
        bench.editor.get_by_text("profit_share").click()
        bench.page.mouse.move(0, 0)
        expect(bench.page.locator(".at-cursor")).to_contain_text("ratio")
        bench.page.wait_for_timeout(1000)
        bench.page.screenshot(path=DOCS / "workbench.png")


def working_paper(folder):
    """The head of the paper of the tutorial, as LibreOffice prints it."""
    book = shutil.copy(DOCS / "verein-2024.xlsx", folder)
    close = regengine.close("de-rechversv", book, opening=book)
    regengine.working_paper(close, folder / "paper.xlsx")
    for command in (
        ["soffice", "--headless", "--convert-to", "pdf", "paper.xlsx"],
        ["pdftoppm", "-r", "160", "-l", "1", "-png", "paper.pdf", "page"],
    ):
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    page = Image.open(min(folder.glob("page*.png"))).convert("RGB")
    page = page.crop((0, 0, page.width, int(0.287 * page.height)))  # down to the total
    printed = page.crop(ImageChops.invert(page).getbbox())
    ImageOps.expand(printed, 16, "white").save(DOCS / "year-end.png", optimize=True)


if __name__ == "__main__":
    for picture in (workbench, working_paper):
        with tempfile.TemporaryDirectory() as name:
            picture(Path(name))
