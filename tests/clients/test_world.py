"""The playground's view of an endless world."""

import base64

import pytest
from playwright.sync_api import expect

from gestures import PHONE, press, request_shown, settle, visit
from samples import TMX, TSX, png

# The share of the view that nothing is drawn on, and a sum of its pixels.
SURVEY = """(canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const clear = data.filter((value, index) => index % 4 === 3 && value === 0).length;
    return { clear: 4 * clear / data.length, sum: data.reduce((sum, value) => (31 * sum + value) | 0, 0) };
}"""


def survey(page):
    settle(page)
    settle(page, ".world")
    return page.locator(".world").evaluate(SURVEY)


@pytest.mark.parametrize(
    "job",
    [
        {"ruleset": "tiled", "size": "10x8"},
        {"ruleset": "tiled", "size": "10x8", "options": {"grid": "hex"}},
        {"ruleset": "tiled", "size": "8x6x3"},
        {"ruleset": "overlapping", "size": "12x10", "options": {"sample": ["....", ".###", ".#,#", ".###"], "n": 2}},
    ],
)
def test_chunks_fill_the_view_on_every_grid(page, url, job):
    visit(page, url, job | {"seed": 1}, "world")
    assert survey(page)["clear"] < 0.005


@pytest.mark.parametrize(
    "shape",
    [
        'orientation="isometric"',
        'orientation="staggered" staggeraxis="y" staggerindex="even"',
        'orientation="hexagonal" hexsidelength="2" staggeraxis="x" staggerindex="odd"',
    ],
)
def test_chunks_of_a_tiled_map_fill_the_view(page, url, shape):
    tileset = {"tiled": TMX.replace('orientation="orthogonal"', shape)}
    tileset["files"] = {"land & sea.tsx": TSX, "Land.png": base64.b64encode(png(["01"])).decode()}
    visit(page, url, {"ruleset": "tiled", "size": "8x6", "seed": 1, "options": {"tileset": tileset}}, "world")
    assert survey(page)["clear"] < 0.005


def test_a_pan_away_and_back_shows_the_same_land_and_a_chunk_can_be_opened(page, url):
    page.set_viewport_size(PHONE)
    visit(page, url, {"ruleset": "tiled", "size": 8, "seed": 1, "options": {"border": {"all": ["grass"]}}}, "world")
    expect(page.locator("#stage small")).to_contain_text("does without: border")
    start = survey(page)
    page.focus(".world")
    for key in "ArrowRight", "ArrowLeft":
        for _ in range(8):
            page.keyboard.press(key)
        assert (survey(page) == start) == (key == "ArrowLeft")
    box = page.locator(".world").bounding_box()
    page.mouse.move(box["x"] + 10, box["y"] + 10)
    page.mouse.down()
    page.mouse.move(box["x"] + 10 + 0.8 * box["width"], box["y"] + 10 + 0.4 * box["width"], steps=3)
    page.mouse.up()
    expect(page.locator("#stage output")).to_have_text("chunk -2, -1")
    press(page, "Open this chunk")
    expect(page.locator("#stage > img")).to_be_visible()
    assert request_shown(page)["job"]["options"]["chunk"] == [-2, -1]


def test_rules_that_make_no_world_say_why(page, url):
    page.expected_status = 400
    visit(page, url, {"ruleset": "tiled", "size": 5, "seed": 1, "options": {"grid": "hex"}}, "world")
    expect(page.locator('[data-field="size"] .error')).to_contain_text("even")
