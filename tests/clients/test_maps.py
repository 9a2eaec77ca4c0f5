"""Maps in the playground: weights, constraints and pins."""

import pytest
from playwright.sync_api import expect

from gestures import choose, enter, place, press, request_shown, settle, visit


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


def test_a_click_pins_the_hex_under_it(page, url):
    level = visit(page, url, {"ruleset": "tiled", "size": 6, "seed": 1, "options": {"grid": "hex"}}, "pin")
    tile = level["board"]["legend"][level["board"]["cells"][3][2]].rsplit(" ", 1)[0]
    page.get_by_label("Tile to pin").select_option(tile)
    # Odd rows stand half a cell to the right, so on squares this would be the next cell.
    page.mouse.click(*place(page, [2.8, 3 * 0.866]))
    assert [(pin["x"], pin["y"]) for pin in request_shown(page)["job"]["cells"]] == [(2, 3)]
    page.mouse.click(*place(page, [2.2, 3 * 0.866]))
    assert "cells" not in request_shown(page)["job"]


def test_cubes_are_pinned_layer_by_layer_and_saved_as_vox(page, url):
    board = visit(page, url, {"ruleset": "tiled", "size": "5x4x3", "seed": 1}, "pin")["board"]
    page.get_by_label("Layer").select_option("layer 1")
    page.get_by_label("Tile to pin").select_option(board["legend"][board["layers"][1][2][3]].rsplit(" ", 1)[0])
    page.mouse.click(*place(page, [3, 2]))
    assert [(pin["x"], pin["y"], pin["z"]) for pin in request_shown(page)["job"]["cells"]] == [(3, 2, 1)]
    expect(page.locator(".pin")).to_have_count(1)
    with page.expect_download() as download:
        press(page, "↓ vox")
    assert download.value.path().read_bytes().startswith(b"VOX ")
    page.get_by_label("Layer").select_option("layer 0")
    expect(page.locator(".pin")).to_have_count(0)


def test_constraints_are_set_without_json(page, url):
    visit(page, url, {"ruleset": "tiled", "size": 8, "seed": 1})
    for group in "border", "paths":
        page.locator(f'[data-field="options.{group}"] summary').click()
    enter(page, "options.border.top", "grass, house")
    enter(page, "options.paths.sockets", "road")
    choose(page, "options.mirror", "x")
    for table, tile, column, number in ("max run", "road", "number", "3"), ("counts", "house", "max", "4"):
        page.get_by_label(f"{table}: tile").fill(tile)
        page.get_by_label(f"{table}: {column}").fill(number)
        page.keyboard.press("Enter")
    options = request_shown(page)["job"]["options"]
    assert options["border"]["top"] == ["grass", "house"] and options["paths"]["sockets"] == ["road"]
    assert (options["mirror"], options["max_run"], options["counts"]["house"]["max"]) == ("x", {"road": 3}, 4)
    page.reload()
    expect(page.locator('[id="field-options.border.top"]')).to_have_value("grass, house")
    page.get_by_label("max run: remove").first.click()
    assert "max_run" not in request_shown(page)["job"]["options"]
