"""The playground's size help, against what the server accepts."""

import json
import re
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from playwright.sync_api import expect

from gestures import choose, enter, settle, visit

HELP = """async ([ruleset, jobs]) => {
    const { revisionsOf } = await import("./playground/revisions.js");
    const { sizeHelp } = await import("./playground/sizes.js");
    const revisions = await revisionsOf(ruleset);
    return jobs.map((job) => sizeHelp(revisions, job));
}"""


def is_accepted(url, job, *sides):
    """An event stream opens once the job is checked, and hanging up stops the search."""
    body = json.dumps({**job, "size": "x".join(map(str, sides)), "seed": 1}).encode()
    try:
        urlopen(Request(f"{url}/v1/levels", body, {"accept": "text/event-stream"})).close()
    except HTTPError as error:
        assert error.code in (400, 422)
        return False
    return True


def promises(text):
    """Sizes on each side of every bound that the help gives, and whether it says that they are accepted."""
    squares = re.match(r"(\d+)x\1 to (\d+)x\2\.", text)
    if not squares:
        assert text == "No size fits the other settings."
        return {(8, 8): False}
    least, most = map(int, squares.groups())
    sizes = {(side, side): least <= side <= most for side in (least - 1, least, most, most + 1)}
    if "Squares only" in text:
        return sizes | {(least + 1, least): False}
    ranges = [
        (int(shortest), int(longest), int(fewest or 0), int(most_cells or 10**6))
        for shortest, longest, fewest, most_cells in re.findall(
            r"sides of (\d+) to (\d+)(?: and (?:at least )?(\d+)(?: to (\d+))? cells)?", text
        )
    ]
    oblongs = set()
    for shortest, longest, fewest, most_cells in ranges:
        oblongs |= {(longest, shortest), (longest + 1, shortest), (longest, shortest - 1)}
        oblongs |= {(max(shortest, (fewest - 1) // shortest) + more, shortest) for more in (0, 1)}
        oblongs |= {(longest, min(longest - 1, most_cells // longest) + more) for more in (0, 1)}
    for width, height in oblongs:
        sizes[width, height] = any(
            shortest <= min(width, height) and max(width, height) <= longest and fewest <= width * height <= most_cells
            for shortest, longest, fewest, most_cells in ranges
        )
    if cubes := re.search(r"up to (\d+) layers and (\d+) cells", text):
        layers, cells = map(int, cubes.groups())
        rows = cells // layers // most
        sizes |= {(most, rows, layers): True, (most, rows + 1, layers): False, (2, 2, layers + 1): False}
    return sizes | {tuple(map(int, re.search(r"such as (\d+)x(\d+)", text).groups())): True}


def jobs_of(ruleset):
    kinds = [{}, *({"difficulty": offer["difficulty"]} for offer in ruleset["difficulties"])]
    kinds += [{"unique": False}] if ruleset["techniques"] else []
    revisions = [{"revision": number} for number in ruleset["revisions"] if len(ruleset["revisions"]) > 1]
    return [{"ruleset": ruleset["name"], **revision, **kind} for revision in [{}, *revisions] for kind in kinds]


def test_it_is_true_of_every_ruleset_revision_grade_and_unique(page, url):
    visit(page, url, {"ruleset": "strimko", "size": 4})
    wrong = []
    for ruleset in json.load(urlopen(f"{url}/v1/rulesets"))["rulesets"]:
        if ruleset["sizes"]["max"] == 0:
            continue
        jobs = jobs_of(ruleset)
        for job, text in zip(jobs, page.evaluate(HELP, [ruleset, jobs]), strict=True):
            wrong += [
                (job, size, text) for size, fits in promises(text).items() if is_accepted(url, job, *size) != fits
            ]
    assert wrong == []


def test_it_follows_the_form(page, url):
    page.expected_status = 400
    visit(page, url, {"ruleset": "flow", "size": 5, "seed": 1})
    shown = page.locator('[data-field="size"] small')
    expect(shown).to_contain_text("4x4 to 36x36.")
    choose(page, "unique", "false")
    expect(shown).to_contain_text("3x3 to 256x256.")
    choose(page, "unique", "default")
    choose(page, "revision", "2")
    expect(shown).to_contain_text("5x5 to 36x36.")
    choose(page, "difficulty", "expert")
    expect(shown).to_have_text("7x7 to 26x26. An oblong, such as 9x7, needs sides of 7 to 36 and 49 to 720 cells.")


def test_it_leaves_out_a_revision_that_a_pin_rules_out(page, url):
    page.expected_status = 400
    visit(page, url, {"ruleset": "flow", "size": 5, "seed": 1, "cells": [{"x": 0, "y": 0, "allow": ["end"]}]})
    enter(page, "size", "21")
    settle(page)
    expect(page.locator('[data-field="size"] small')).to_contain_text("4x4 to 20x20.")
