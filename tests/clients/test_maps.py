"""Maps in the playground: weights, constraints and pins."""

import pytest
from playwright.sync_api import expect

from gestures import press, request_shown, settle, visit


@pytest.mark.parametrize("revision", [1, 2])
def test_sliders_start_at_the_tile_sets_own_weights(page, url, revision):
    visit(page, url, {"ruleset": "tiled", "revision": revision, "size": 6, "seed": 1})
    shown = page.locator('[data-field="weights"] output')
    expect(shown).to_have_text(["8", "2", "0.5", "0.2", "0.2", "0.1"])
    page.locator('[id="field-weights.grass"]').fill("1")
    assert request_shown(page)["job"]["weights"]["grass"] == 80
    page.reload()
    expect(shown.first).to_have_text("80")
    press(page, "Reset weights")
    settle(page)
    expect(shown.first).to_have_text("8")


def test_a_slider_shows_its_tiles_picture(page, url):
    visit(page, url, {"ruleset": "tiled", "size": 8, "seed": 1})
    grass, road = (page.locator(f'[data-field="weights.{name}"] img') for name in ("grass", "road"))
    expect(grass).not_to_have_js_property("naturalWidth", 0)
    assert grass.get_attribute("src") != road.get_attribute("src")
