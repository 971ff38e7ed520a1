"""The report's page, in headless Chromium."""

import csv
import json
import shutil
from pathlib import Path

import formulas
import pytest
from playwright.sync_api import sync_playwright
from support import KEY, isomac

MARKUP = '<img src=x onerror=alert(1)> &amp; "q" </table><script>alert(2)</script>'
FILE = "<b>visits&amp;.csv"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "Chromium is not on PATH"
    flags = ["--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture(params=["job", "check"])
def page(request, browser):
    """The page of a delivery with a leak. Its test fails if it loads anything, or opens a dialog, or logs."""
    people = [(f"planted-{number:04}", "F" if number < 12 else "M" if number < 15 else "X") for number in range(16)]
    visits = [("mrn", MARKUP), (people[0][0], f"son of {people[1][0]}")]
    Path("in").mkdir()
    for name, rows in (("people.csv", [("mrn", "sex"), *people]), (FILE, visits)):
        with open(f"in/{name}", "w", newline="") as file:
            csv.writer(file).writerows(rows)
    flags = ["-c", "mrn", "--groups", "sex", "--report"]
    job = json.loads(isomac("--json", "table", "in", "-o", "out", *flags, "job.html").stdout)
    isomac("table", "check", "in", "out", *flags, "check.html", status=1)
    opened, events = browser.new_page(viewport={"width": 1000, "height": 800}), []
    for event in ("request", "dialog", "console", "pageerror"):
        opened.on(event, events.append)
    opened.goto(Path(f"{request.param}.html").resolve().as_uri())
    opened.digest = job["rules_digest"]
    yield opened
    assert len(events) == 1, events
    opened.close()


def rows(page, title):
    section = page.locator("section", has=page.get_by_role("heading", name=title, exact=True))
    return [row.locator("td").all_inner_texts() for row in section.locator("tbody tr").all()]


def test_it_shows_the_delivery_with_names_as_text_and_no_value(page):
    assert page.locator("img, script, b").count() == 0
    assert rows(page, "Findings")[0][:3] == ["Leak", FILE, MARKUP]
    assert rows(page, "Joins") == [[f"{FILE} mrn", "people.csv mrn", "1", "1", "1", "whole"]]
    assert [row[:2] for row in rows(page, "Tables")] == [
        ["mrn", "pseudonymized"],
        [MARKUP, "kept"],
        ["mrn", "pseudonymized"],
        ["sex", "kept"],
    ]
    assert page.locator("dd").all_inner_texts()[:2] == [formulas.fingerprint(KEY), page.digest]
    assert "planted" not in page.content()


def test_the_chart_has_a_bar_as_tall_as_the_people_of_each_size(page):
    heights = page.locator("svg rect").evaluate_all("bars => bars.map(bar => bar.getBoundingClientRect().height)")
    assert [round(12 * height / max(heights)) for height in heights] == [1, 0, 3, 0, 12, 0, 0, 0]
    page.set_viewport_size({"width": 380, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
