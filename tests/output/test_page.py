"""The web page, in a real Chromium."""

import os
import re
import shutil

import pytest

from costcolor import Rules, solve

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
if not os.environ.get("COSTCOLOR_NEEDS_BROWSER"):
    pytest.importorskip(
        "playwright", reason="the page's tests need Playwright and Chromium: make test-browser"
    )
    pytestmark = pytest.mark.skipif(not BROWSER, reason="the page's tests need Chromium on the path")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a result's page, and in the end checks that it has asked for nothing and had no error."""
    context, troubles, address = None, [], (tmp_path / "s.html").as_uri()

    def open_page(result, fragment="", **options):
        nonlocal context
        result.write(tmp_path / "s.html")
        context = browser.new_context(**options)
        page = context.new_page()
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda trouble: troubles.append(trouble))
        page.on(
            "request", lambda request: request.url.startswith((address, "data:")) or troubles.append(request)
        )
        page.goto(address + fragment)
        return page

    yield open_page
    context.close()
    assert troubles == []


def shown(page):
    return page.locator(".person:visible h3").all_text_contents()


def test_names_stay_text(visit, league, hostile):
    page = visit(league)
    assert sorted(shown(page)) == sorted(name.replace("\x1b", "\\x1b") for name in hostile)
    assert (page.locator("b").count(), page.locator("script").count(), page.locator(".grid li").count()) == (
        0,
        1,
        28,
    )


def test_the_keyboard_finds_a_list_and_its_calendar(visit, league):
    page = visit(league)
    for _ in range(5):
        page.keyboard.press("Tab")
    page.keyboard.type("jo LEE")
    assert (shown(page), page.locator("#timetable").is_visible()) == (["Lee, Jo; \\n"], False)
    page.keyboard.press("Enter")
    assert (page.url.endswith("#for-lee-jo-n"), shown(page)) == (True, ["Lee, Jo; \\n"])
    with page.expect_download() as download:
        page.locator(".person:visible .download a").press("Enter")
    assert download.value.path().read_text("utf-8").count("BEGIN:VEVENT") == 7
    page.locator("#search").press_sequentially("fc")
    assert shown(page) == ["🦊 FC"]
    page.click("text=Timetable")
    assert (len(shown(page)), page.locator("#timetable").is_visible()) == (8, True)


def test_a_link_works_without_scripts(visit, league):
    page = visit(league, "#for-fc", java_script_enabled=False)
    assert (shown(page), page.locator("#search").is_visible()) == (["🦊 FC"], False)


def test_it_fits_a_phone(visit, league):
    page = visit(league, viewport={"width": 340, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 340


@pytest.mark.parametrize(("fragment", "pages"), [("", (10, 11, 12)), ("#for-fc", (1,))])
def test_it_prints_a_page_for_each_person(visit, league, fragment, pages):
    assert len(re.findall(rb"/Type /Page\b", visit(league, fragment).pdf())) in pages


def test_axe_finds_nothing_and_the_organiser_sees_what_to_check(visit, league):
    from axe_playwright_python.sync_playwright import Axe

    tasks, rules = [("a", "b"), ("a", "c"), ("a", "d")], Rules(unavailable={"a": [1]})
    evening = solve(
        tasks, {"09:00": 1, "10:00": 3, "11:00": 2}, rules=rules, partial=True, previous=[1, 0, 2]
    )
    for result in (league, evening):
        page = visit(result, bypass_csp=True)
        assert [violation["id"] for violation in Axe().run(page).response["violations"]] == []
    text = page.locator("#checks").inner_text()
    assert all(
        words in text for words in ("proven", "Prices and load", "Left out (1)", "Moved since", "a: 1 h")
    )
