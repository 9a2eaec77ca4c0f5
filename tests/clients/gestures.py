"""What a user does in the playground, for the tests of its pages."""

import json
import subprocess
from urllib.parse import urlencode
from urllib.request import urlopen

from playwright.sync_api import expect

PHONE = {"width": 360, "height": 740}


def settle(page, part="#stage"):
    expect(page.locator(part)).to_have_attribute("aria-busy", "false")


def visit(page, url, job, view="board"):
    page.goto(f"{url}/#{urlencode({'view': view, 'job': json.dumps(job)})}")
    settle(page)
    return json.load(urlopen(f"{url}/v1/levels", json.dumps(job).encode()))


def place(page, point, board="#stage .board"):
    script = "(board, [x, y]) => new DOMPoint(x + 0.5, y + 0.5).matrixTransform(board.getScreenCTM()).toJSON()"
    page.locator(board).scroll_into_view_if_needed()
    found = page.locator(board).evaluate(script, point)
    return found["x"], found["y"]


def drag(page, path, board="#stage .board"):
    page.mouse.move(*place(page, path[0], board))
    page.mouse.down()
    for point in path[1:]:
        page.mouse.move(*place(page, point, board))
    page.mouse.up()


def enter(page, field, text):
    page.fill(f'[id="field-{field}"]', text)
    page.keyboard.press("Enter")


def choose(page, field, label):
    page.select_option(f'[id="field-{field}"]', label=label)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def request_shown(page):
    settle(page)
    return json.loads(subprocess.check_output(page.inner_text("#request") + " -sS --noproxy '*'", shell=True))


def expect_solved(page):
    expect(page.locator(".verdict")).to_have_text("Solved!")
