"""Files that are dropped on the playground."""

import base64
import json
import random
import subprocess

import pytest
from playwright.sync_api import expect

from gestures import enter, press, request_shown, settle, visit
from samples import TMX, TSX, png

TILED = {"ruleset": "tiled", "size": 6, "seed": 1}


def drop(page, files, target="#centre"):
    script = """(files) => {
        const data = new DataTransfer();
        for (const [name, bytes] of files) data.items.add(new File([Uint8Array.fromBase64(bytes)], name));
        return data;
    }"""
    encoded = [(name, base64.b64encode(content).decode()) for name, content in files.items()]
    page.dispatch_event(target, "drop", {"dataTransfer": page.evaluate_handle(script, encoded)})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_tiled_map_asks_for_its_side_files_and_comes_back_with_its_art(page, url, encoding):
    page.expected_status = 400
    visit(page, url, {"ruleset": "strimko", "size": 4, "seed": 1})
    drop(page, {"level.tmx": TMX.encode(encoding)})
    expect(page.locator("#ruleset")).to_have_value("tiled")
    expect(page.locator(".missing")).to_contain_text("land & sea.tsx")
    drop(page, {"land & sea.tsx": TSX.encode(encoding)})
    expect(page.locator(".missing")).to_contain_text("Land.png")
    drop(page, {"land.png": png(["01"]), "other.png": png(["2"])})
    expect(page.locator(".sprite")).to_have_count(2)
    expect(page.locator(".missing")).to_have_count(0)
    assert sorted(request_shown(page)["job"]["options"]["tileset"]["files"]) == ["land & sea.tsx", "land.png"]
    drop(page, {"level.tmx": TMX.replace("ground", "soil").encode()})
    expect(page.locator("#request")).to_contain_text("soil")
    expect(page.locator(".missing")).to_have_count(0)
    with page.expect_download() as download:
        press(page, "↓ tmx")
    assert 'name="soil"' in download.value.path().read_text()


def test_screenshots_are_cut_into_tiles_and_settings_of_the_old_tiles_go(page, url):
    page.expected_status = 400
    visit(page, url, TILED | {"weights": {"grass": 3}, "options": {"border": {"all": ["grass"]}, "periodic": True}})
    drop(page, {"a.png": png(["0001", "0011", "0000"]), "b.png": png(["0002", "0022", "0000"])})
    expect(page.locator("#notice")).to_contain_text("weights, border")
    expect(page.locator(".files img")).to_have_count(2)
    enter(page, "options.tileset.tile_size", "4")
    level = request_shown(page)
    assert len(level["board"]["legend"]) == 3 and level["job"]["options"]["periodic"]
    press(page, "town")
    expect(page.locator("#notice")).to_contain_text("size")
    assert request_shown(page)["board"]["layers"]


def test_a_definition_takes_the_pictures_that_come_with_it(page, url):
    visit(page, url, TILED)
    tiles = [{"name": name, "sockets": ["a"] * 4} for name in ("land", "sea")]
    drop(page, {"set.json": json.dumps({"tiles": tiles}).encode(), "land.png": png(["0"])})
    expect(page.locator('[data-field="options.pictures"] img')).to_have_count(1)
    drop(page, {"sea.png": png(["1"])}, '[data-field="options.pictures"]')
    expect(page.locator(".sprite")).to_have_count(2)
    assert list(request_shown(page)["job"]["options"]["pictures"]) == ["land", "sea"]


@pytest.mark.parametrize(("ruleset", "option"), [("overlapping", "sample"), ("dungeon", "styles")])
def test_rows_in_json_stay_with_the_ruleset_that_is_open(page, url, ruleset, option):
    visit(page, url, {"ruleset": ruleset, "size": 16, "seed": 1})
    rows = ["......", ".##...", ".##...", "......", "...#..", "......"]
    drop(page, {"rows.json": json.dumps(rows).encode()})
    expect(page.locator("#request")).to_contain_text(rows[1])
    assert json.dumps(rows) in json.dumps(request_shown(page)["job"]["options"][option])


def test_a_part_drawn_map_is_chosen_from_disk(page, url):
    visit(page, url, {"ruleset": "overlapping", "size": 6, "seed": 1, "options": {"sample": ["ab", "ba"], "n": 2}})
    with page.expect_file_chooser() as chooser:
        press(page, "Choose files for fixed")
    chooser.value.set_files({"name": "start.txt", "mimeType": "text/plain", "buffer": b"???\r\n??b\r\n"})
    expect(page.locator("#request")).to_contain_text("??b")
    board = request_shown(page)["board"]
    assert board["legend"][board["cells"][1][2]] == "b"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xff\xd8\xff\xe0 JFIF", "not a PNG"),
        ("é.\n.é".encode("cp1252"), "UTF-8"),
        (b" \n", "is empty"),
        (b'{"tiles": [],}', "not valid JSON"),
    ],
)
def test_a_file_that_cannot_be_read_is_named(page, url, content, message):
    visit(page, url, TILED)
    drop(page, {"<b>.png": content})
    error = page.locator("#problem")
    expect(error).to_contain_text(message)
    expect(error).to_contain_text("<b>.png")


def test_a_large_job_is_saved_as_a_file_that_curl_and_the_page_take(page, url, tmp_path):
    page.expected_status = 413
    visit(page, url, {"ruleset": "overlapping", "size": 8, "seed": 1})
    drop(page, {"huge.png": png(["01"], random.Random(1).randbytes(900_000))})
    expect(page.locator("#problem")).to_contain_text("1048576 bytes")
    drop(page, {"large.png": png(["01"], random.Random(1).randbytes(500_000))})
    expect(page.locator("#problem")).to_be_empty()
    settle(page)
    expect(page.get_by_role("button", name="Copy link")).to_be_disabled()
    with page.expect_download() as download:
        press(page, "↓ job file")
    saved = tmp_path / download.value.suggested_filename
    download.value.save_as(saved)
    reply = subprocess.check_output(page.inner_text("#request") + " -sS --noproxy '*'", shell=True, cwd=tmp_path)
    assert len(json.loads(reply)["board"]["legend"]) == 3
    page.select_option("#ruleset", "strimko")
    settle(page)
    drop(page, {saved.name: saved.read_bytes()})
    expect(page.locator(".files img")).to_have_count(1)
