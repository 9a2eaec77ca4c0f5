"""The playground's calendar page."""

import json
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from conftest import serve
from gestures import PHONE, drag, expect_solved, press, settle

CONFIG = """
api_keys = ["sesame"]
daily_future_days = 3

[[channels.commute]]
job = { ruleset = "flow", revision = 2, size = 5, difficulty = "easy" }
weekdays.sunday = { ruleset = "strimko", size = 4, difficulty = "medium" }
days."2024-02-14" = { board = "ABC\\n...\\nABC" }
"""


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    config = tmp_path_factory.mktemp("calendar") / "config.toml"
    config.write_text(CONFIG)
    with serve("--config", config) as address:
        yield address


def fetch(url, path):
    return json.load(urlopen(Request(f"{url}/v1/{path}", headers={"authorization": "Bearer sesame"})))


def visit(page, url, fragment):
    page.expected_status = 401
    page.goto(f"{url}/#page=calendar{fragment}")
    page.fill("#key", "sesame")
    press(page, "Use this key")
    settle(page, "#month")


def card(page, date):
    return page.locator(f'[data-date="{date}"]')


def test_a_month_has_each_days_picture_grade_and_score_under_its_weekday(page, url):
    visit(page, url, "&channel=commute&date=2024-02-10")
    expect(page.locator("#month img")).to_have_count(29)
    for date in "2024-02-01", "2024-02-14", "2024-02-25":
        stats = fetch(url, f"daily/commute?date={date}")["stats"]
        expect(card(page, date).locator("small")).to_have_text([stats["difficulty"], f"{stats['score']:g}"])
    sunday = page.locator("#month").get_by_text("Sun").bounding_box()
    assert card(page, "2024-02-25").bounding_box()["x"] == pytest.approx(sunday["x"], abs=1)
    press(page, "Next month")
    expect(page.locator("#month-name")).to_have_text("March 2024")
    expect(page.locator("#month img")).to_have_count(31)


def test_a_day_is_played_on_a_phone(page, url):
    page.set_viewport_size(PHONE)
    visit(page, url, "&channel=commute&date=2024-02-10")
    card(page, "2024-02-14").tap()
    expect(page.locator("#day-name")).to_contain_text("14 February 2024")
    for path in fetch(url, "daily/commute?date=2024-02-14&include=solution")["solution"]["paths"]:
        drag(page, path, "#day .board")
    expect_solved(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_it_opens_on_today_and_ends_at_the_last_day_that_is_served(page, url):
    visit(page, url, "")
    listing = fetch(url, "daily")
    expect(page.locator("#channel")).to_have_value("commute")
    expect(card(page, listing["today"])).to_have_attribute("aria-pressed", "true")
    page.goto(f"{url}/#page=calendar&date=2999-01-01")
    expect(page.locator("#day pre")).to_have_text(f'days."{listing["last_date"]}" = {{ reroll = 1 }}')
    settle(page, "#month")
    expect(page.locator("#month button:enabled").last).to_have_attribute("data-date", listing["last_date"])
    expect(page.get_by_label("Next month")).to_be_disabled()
