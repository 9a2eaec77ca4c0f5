"""The playground's level page."""

import json
from itertools import pairwise
from urllib.parse import urlencode
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from conftest import serve
from gestures import PHONE, drag, expect_solved, place, press, request_shown, settle, visit

KEYS = {"l": "ArrowLeft", "r": "ArrowRight", "u": "ArrowUp", "d": "ArrowDown"}


def test_every_ruleset_is_drawn_in_every_view(page, url):
    page.goto(url)
    expect(page.locator("#gallery img")).to_have_count(12)
    expect(page.get_by_role("img", name="Flow lengths")).to_be_visible()
    for ruleset in json.load(urlopen(f"{url}/v1/rulesets"))["rulesets"]:
        page.select_option("#ruleset", ruleset["name"])
        settle(page)
        for view in page.locator("#views button").all_inner_texts()[::-1]:
            press(page, view)
            settle(page)
            assert page.locator("#stage > :is(img, .board, .world)").count() == 1, (ruleset["name"], view)
        expect(page.locator("#stage img")).not_to_have_js_property("naturalWidth", 0)
        assert "".join(page.locator(".error").all_inner_texts()) == ""


@pytest.mark.parametrize("ruleset", ["flow", "flow-bridges", "flow-walls"])
def test_flow_is_solved_by_dragging(page, url, ruleset):
    for path in visit(page, url, {"ruleset": ruleset, "size": 7, "seed": 3}, "play")["solution"]["paths"]:
        expect(page.locator(".verdict")).not_to_have_text("Solved!")
        drag(page, path)
    expect_solved(page)


def test_solved_survives_drawing_a_path_again_and_an_undo(page, url):
    paths = visit(page, url, {"ruleset": "flow", "size": 5, "seed": 3}, "play")["solution"]["paths"]
    for path in paths:
        drag(page, path)
    expect_solved(page)
    for again in paths[0], paths[0][1:], paths[1][::-1], paths[1][::-1]:
        drag(page, again)
        expect_solved(page)
    drag(page, paths[0][:2])
    expect(page.locator(".verdict")).to_contain_text("Drag from")
    press(page, "Undo")
    expect_solved(page)


def test_flow_on_hexes_is_solved_by_dragging(page, url):
    for path in visit(page, url, {"ruleset": "flow-hex", "size": 7, "seed": 3}, "play")["solution"]["paths"]:
        drag(page, [[x + y % 2 / 2, y * 0.866] for x, y in path])
    expect_solved(page)


def test_a_path_dragged_through_a_warp_is_taken_up_on_the_far_side(page, url):
    for path in visit(page, url, {"ruleset": "flow-warps", "size": 7, "seed": 3}, "play")["solution"]["paths"]:
        stretch = path[:1]
        for (x, y), (to_x, to_y) in pairwise(path):
            if abs(to_x - x) + abs(to_y - y) > 1:
                drag(page, [*stretch, [x + (x - to_x) / 9, y + (y - to_y) / 9]])
                stretch = []
            stretch.append([to_x, to_y])
        if len(stretch) > 1:
            drag(page, stretch)
    expect_solved(page)


def test_flow_is_solved_by_keyboard_after_a_hint(page, url):
    paths = visit(page, url, {"ruleset": "flow", "size": 4, "seed": 3}, "play")["solution"]["paths"]
    press(page, "Hint")
    expect(page.locator(".verdict")).not_to_contain_text("Drag from")
    press(page, "Restart")
    page.focus("#stage .board")
    x = y = 0
    for path in paths:
        for index, (to_x, to_y) in enumerate(path):
            for move in "r" * (to_x - x) + "l" * (x - to_x) + "d" * (to_y - y) + "u" * (y - to_y):
                page.keyboard.press(KEYS[move])
            x, y = to_x, to_y
            if index in (0, len(path) - 1):
                page.keyboard.press("Space")
    expect_solved(page)


def test_strimko_is_solved_by_touch_at_phone_width(page, url):
    page.set_viewport_size(PHONE)
    for y, row in enumerate(visit(page, url, {"ruleset": "strimko", "size": 4, "seed": 1}, "play")["solution"]["grid"]):
        for x, number in enumerate(row):
            page.touchscreen.tap(*place(page, [x, y]))
            page.locator("#stage").get_by_role("button", name=str(number)).tap()
    expect_solved(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_an_islands_puzzle_is_checked_and_solved_by_clicks(page, url):
    rows = visit(page, url, {"ruleset": "nurikabe-orb", "size": 5, "seed": 1}, "play")["solution"]["rows"]
    press(page, "Check")
    expect(page.locator(".verdict")).to_contain_text("Not yet")
    for y, row in enumerate(rows):
        for x, symbol in enumerate(row):
            page.mouse.click(*place(page, [x, y]), click_count=1 if symbol == "#" else 2)
    expect_solved(page)


def test_a_large_nurikabe_takes_a_symmetry_and_names_its_hints(page, url):
    job = {"ruleset": "nurikabe", "size": "24x14", "seed": 1, "difficulty": "easy"}
    visit(page, url, job, "play")
    page.get_by_label("symmetry").select_option("half turn")
    level = request_shown(page)
    assert level["job"]["options"]["symmetry"] == "half_turn"
    asked = {"ruleset": "nurikabe", "board": level["board"]}
    hint = json.load(urlopen(f"{url}/v1/hint", json.dumps(asked).encode()))
    press(page, "Hint")
    expect(page.locator(".verdict")).to_contain_text(f"({hint['technique'].replace('_', ' ')})", ignore_case=True)


def test_one_finger_paints_and_a_pinch_only_zooms(page, url):
    visit(page, url, {"ruleset": "yin-yang", "size": 8, "seed": 1, "difficulty": "hard"}, "play")
    touch = page.context.new_cdp_session(page)

    def gesture(steps):
        for index, points in enumerate([*steps, []]):
            kind = "touchEnd" if not points else "touchMove" if index else "touchStart"
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})

    def cells():
        return page.locator("#stage .board rect:not(.cursor)").evaluate_all("all => all.map(one => one.outerHTML)")

    fresh = cells()
    row = [place(page, [x, 3]) for x in range(8)]
    gesture([[point] for point in row])
    painted = cells()
    assert sum(before != after for before, after in zip(fresh, painted, strict=True)) > 1
    x, y = place(page, [4, 5])
    gesture([[(x - gap, y), (x + gap, y)] for gap in range(30, 200, 10)])
    page.wait_for_function("() => visualViewport.scale > 1")
    assert cells() == painted


def test_sokoban_is_solved_by_keyboard_and_by_touch(page, url):
    solution = visit(page, url, {"ruleset": "sokoban", "seed": 1}, "play")["solution"]
    page.focus("#stage .board")
    for move in solution["moves"]:
        page.keyboard.press(KEYS[move.lower()])
    expect_solved(page)
    press(page, "Restart")
    expect(page.locator(".verdict")).not_to_have_text("Solved!")
    for rows in solution["frames"][1:]:
        y, x = divmod("".join(rows).replace("+", "@").index("@"), len(rows[0]))
        page.touchscreen.tap(*place(page, [x, y]))
    expect_solved(page)


def test_what_is_tuned_is_what_is_copied_shared_and_downloaded(page, url):
    visit(page, url, {"ruleset": "flow", "size": 6, "seed": "<img src=x>'s 9"}, "pin")
    page.select_option("#stage select", "end")
    page.mouse.click(*place(page, [2, 3]))
    settle(page)
    page.locator('[id="field-weights.straight"]').fill("1")
    press(page, "Next seed")
    level = request_shown(page)
    assert level["job"]["seed"] == "<img src=x>'s 10" and level["job"]["weights"]["straight"] == 10
    assert any([2, 3] in pair for pair in level["board"]["endpoints"])
    page.reload()
    assert request_shown(page) == level
    with page.expect_download() as download:
        press(page, "↓ json")
    assert json.loads(download.value.path().read_text()) == level


def test_a_sample_is_painted_or_dropped_in(page, url):
    visit(page, url, {"ruleset": "overlapping", "size": 16, "seed": 1})
    drag(page, [[2, 2], [3, 2], [4, 2]], ".painter")
    assert request_shown(page)["job"]["options"]["sample"][2] == "..###....."
    files = "() => { const data = new DataTransfer(); data.items.add(new File(['ab\\r\\nba\\r\\n'], 's.txt')); return data }"
    page.dispatch_event('[data-field="options.sample"]', "drop", {"dataTransfer": page.evaluate_handle(files)})
    expect(page.locator("#request")).to_contain_text('["ab","ba"]')


def test_a_revision_brings_its_own_options(page, url):
    visit(page, url, {"ruleset": "sokoban", "seed": 1})
    expect(page.locator("#stats")).to_contain_text("score")
    expect(page.locator('[id="field-options.steps"]')).to_have_count(0)
    page.select_option('[id="field-revision"]', "1")
    expect(page.locator('[id="field-options.steps"]')).to_have_count(1)
    expect(page.locator("#stats")).to_contain_text("pushes")
    expect(page.locator("#stats")).not_to_contain_text("score")


@pytest.mark.parametrize("view", ["board", "play"])
@pytest.mark.parametrize(("width", "height"), [(1280, 640), (800, 600), (360, 740), (740, 360)])
def test_the_board_stays_in_sight_beside_every_setting(page, url, width, height, view):
    page.set_viewport_size({"width": width, "height": height})
    visit(page, url, {"ruleset": "flow", "size": 5, "seed": 1}, view)
    on_top = """(element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return [0.1, 0.9].every((part) => element.contains(document.elementFromPoint(x + width / 2, y + height * part)));
    }"""
    controls = page.locator("#settings :is(input, select, textarea):visible").all()
    assert len(controls) > 10
    for control in controls + controls[::-1]:
        control.evaluate("control => control.scrollIntoView({block: 'nearest'})")
        assert control.evaluate(on_top), control.get_attribute("id")
        if control != controls[0]:
            assert page.locator("#stage > :is(img, .board)").evaluate(on_top), control.get_attribute("id")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_an_error_stands_beside_its_field(page, url):
    page.expected_status = 400
    visit(page, url, {"ruleset": "maze", "revision": 1, "seed": 1})
    page.fill('[id="field-options.steps"]', "<b>9")
    page.keyboard.press("Enter")
    expect(page.locator('[data-field="options.steps"] .error')).to_contain_text("<b>9")


def test_an_arena_is_seen_to_evolve(page, url):
    page.goto(f"{url}/#{urlencode({'job': json.dumps({'ruleset': 'arena', 'options': {'epochs': 100_000}})})}")
    expect(page.locator("#stage")).to_contain_text("of 100000, fitness")
    expect(page.locator("#stage")).not_to_have_text(page.locator("#stage").text_content())


def test_it_asks_for_a_key(page):
    page.expected_status = 401
    with serve("--api-keys", "sesame") as url:
        page.goto(url)
        for key in ["wrong", "sesame"]:
            expect(page.locator("#key-problem")).to_have_text(
                "" if key == "wrong" else "The server did not take that key."
            )
            page.fill("#key", key)
            press(page, "Use this key")
        expect(page.locator("#gallery img")).to_have_count(12)
        assert "sesame" not in page.url + page.inner_text("#request")


def test_it_asks_again_if_given_a_players_key(page):
    page.expected_status = "40"
    with serve("--api-keys", "sesame", "--player-keys", "in-the-app") as url:
        page.goto(url)
        page.fill("#key", "in-the-app")
        press(page, "Use this key")
        expect(page.locator("#key-problem")).to_contain_text("a player's key")
        page.fill("#key", "sesame")
        press(page, "Use this key")
        expect(page.locator("#gallery img")).to_have_count(12)


def test_it_waits_out_a_rate_limit(page):
    page.expected_status = 429
    with serve("--rate-limit", "3") as url:
        page.goto(f"{url}/#{urlencode({'job': json.dumps({'ruleset': 'strimko', 'size': 4})})}")
        expect(page.locator("#gallery img")).to_have_count(12)
