"""The playground's campaign page."""

import json
import subprocess
from urllib.parse import urlencode

from playwright.sync_api import expect

from gestures import PHONE, choose, enter, press, request_shown, settle

PACK = {
    "job": {"ruleset": "flow", "seed": "spring"},
    "order": "rising",
    "stages": [{"count": 4, "size": 5, "difficulty": "easy"}, {"count": 3, "size": 6, "difficulty": "medium"}],
}


def visit(page, url, pack):
    page.goto(f"{url}/#{urlencode({'page': 'campaign', 'pack': json.dumps(pack)})}")
    settle(page, "#curve")


def pack_shown(page):
    settle(page, "#curve")
    lines = subprocess.check_output(page.inner_text("#pack-request") + " -sS --noproxy '*'", shell=True).splitlines()
    return [json.loads(line) for line in lines]


def test_the_curve_shows_the_scores_of_the_pack_and_a_point_opens_its_level(page, url):
    visit(page, url, PACK)
    levels = pack_shown(page)
    scores = [level["stats"]["score"] for level in levels]
    heights = page.locator(".curve circle").evaluate_all("all => all.map(point => -point.cy.baseVal.value)")
    assert len(heights) == 7
    assert sorted(range(7), key=heights.__getitem__) == sorted(range(7), key=scores.__getitem__)
    expect(page.locator("#stages img")).to_have_count(4)
    page.get_by_label(f"Level 6: 6x6, medium, score {scores[5]:g}").click()
    expect(page.locator("#stage img")).to_be_visible()
    assert request_shown(page)["board"] == levels[5]["board"]
    page.go_back()
    page.get_by_label("Level 1:").focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(page.locator("#stage img")).to_be_visible()
    assert request_shown(page)["board"] == levels[1]["board"]


def test_stages_are_edited_shared_and_downloaded_on_a_phone(page, url):
    page.set_viewport_size(PHONE)
    visit(page, url, PACK)
    press(page, "Add a stage")
    enter(page, "stages.2.count", "2")
    choose(page, "stages.2.difficulty", "easy")
    expect(page.locator(".curve")).to_be_in_viewport(ratio=0.99)
    press(page, "Remove stage 1")
    levels = pack_shown(page)
    assert [level["stats"]["difficulty"] for level in levels] == ["medium"] * 3 + ["easy"] * 2
    page.reload()
    settle(page, "#curve")
    expect(page.locator(".curve circle")).to_have_count(5)
    with page.expect_download() as download:
        press(page, "↓ levels")
    assert [json.loads(line) for line in download.value.path().read_text().splitlines()] == levels
    with page.expect_download() as download:
        press(page, "↓ pack file")
    assert [stage["count"] for stage in json.loads(download.value.path().read_text())["stages"]] == [3, 2]
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_an_error_stands_beside_its_stage(page, url):
    page.expected_status = 400
    visit(page, url, PACK)
    expect(page.locator('[data-field="stages.1"] small')).to_have_text("6x6 to 36x36.")
    enter(page, "stages.1.size", "99")
    expect(page.locator('[data-field="stages.1"] .error')).to_contain_text("99x99")
    expect(page.locator(".curve")).to_have_count(0)


def test_a_tuned_level_starts_a_campaign(page, url):
    job = {"ruleset": "strimko", "size": 4, "seed": "tuned", "options": {"symmetry": "mirror"}}
    page.goto(f"{url}/#{urlencode({'job': json.dumps(job)})}")
    page.get_by_role("link", name="Make a campaign").click()
    expect(page.locator('[id="field-job.seed"]')).to_have_value("tuned")
    expect(page.locator('[id="field-job.options"]')).to_have_value('{"symmetry":"mirror"}')
    expect(page.locator("#campaign .stage")).to_have_count(4)
    expect(page.locator(".curve circle").first).to_be_visible()


def test_a_campaign_with_no_scores_shows_its_grades(page, url):
    page.expected_status = 400
    visit(page, url, {"job": {"ruleset": "field"}, "order": "rising"})
    expect(page.locator("#curve")).to_contain_text("Grade of each level")
    expect(page.locator('.curve [data-grade="expert"]')).to_have_count(8)
