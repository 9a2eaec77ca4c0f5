"""The OpenAPI document, through public tools that know nothing else of the service."""

import base64
import importlib
import json
import os
import shlex
import subprocess
import sys
import urllib.request
from types import SimpleNamespace

import pytest

from conftest import ROOT, serve
from samples import TMX, TSX, png


@pytest.fixture(scope="module")
def api(url, tmp_path_factory):
    """The client, made by the very command that the docs give."""
    folder = tmp_path_factory.mktemp("client")
    lines = (ROOT / "docs/backend.md").read_text().splitlines()
    command = next(line for line in lines if line.startswith("openapi-python-client "))
    words = shlex.split(command.replace("http://localhost:8080", url))
    subprocess.run([*words, "--fail-on-warning"], check=True, cwd=folder)
    sys.path.insert(0, str(folder / "puzzlewave-client"))
    package = importlib.import_module("puzzlewave_client")
    client = package.Client(url, raise_on_unexpected_status=True)

    def call(operation, *path, client=client, **fields):
        return importlib.import_module(f"puzzlewave_client.api.{operation}").sync(*path, client=client, **fields)

    models = importlib.import_module("puzzlewave_client.models")
    return SimpleNamespace(call=call, models=models, with_key=package.AuthenticatedClient)


def job_of(api, ruleset):
    return getattr(api.models, f"{ruleset.family.title()}Job").from_dict(ruleset.example.to_dict())


def test_a_generated_client_solves_checks_and_hints_at_every_puzzle(api):
    for ruleset in api.call("rulesets.list_rulesets").rulesets:
        if not ruleset.difficulties:
            continue

        def model(name, family=ruleset.family):
            return getattr(api.models, family.title() + name)

        daily = api.call("levels.get_daily", ruleset.name, tz="Asia/Seoul", include=api.models.GetDailyInclude.SOLUTION)
        name, board = daily.job.ruleset, daily.board
        assert isinstance(board, model("Board"))
        solved = api.call("boards.solve", body=model("SolveRequest")(name, board))
        assert isinstance(solved, model("Solved")) and isinstance(solved.solution, model("Solution"))
        for solution in daily.solution, solved.solution:
            assert api.call("boards.check", body=model("CheckRequest")(name, board, solution)).valid
        hint = api.call("boards.hint", body=model("HintRequest")(name, board))
        assert isinstance(hint, model("Hint")) and any(hint.progress.to_dict().values())
        verdict = api.call("boards.check", body=model("CheckRequest")(name, board, hint.progress))
        assert not verdict.valid and verdict.violations[0].cells
    assert api.call("levels.get_daily", "flwo").code == api.models.Code.NOT_FOUND


def test_a_generated_client_gets_every_ruleset_in_every_format_and_as_a_pack(api, url):
    for ruleset in api.call("rulesets.list_rulesets").rulesets:
        job = job_of(api, api.call("rulesets.get_ruleset", ruleset.name))
        assert isinstance(
            api.call("levels.post_level", body=job), getattr(api.models, f"{ruleset.family.title()}Level")
        )
        for form in ruleset.formats:
            expected = urllib.request.urlopen(f"{url}/v1/levels?format={form}", json.dumps(job.to_dict()).encode())
            assert api.call("levels.post_level_file", body=job, format_=form).payload.read() == expected.read()
        pack = api.call("levels.post_pack", body=api.models.PackRequest(job, 2))
        assert [json.loads(line)["job"]["ruleset"] for line in pack.splitlines()] == [ruleset.name] * 2


PICTURE = {"png": base64.b64encode(png(["0001", "0011", "0000"])).decode(), "tile_size": 4}
TILED_MAP = {"tiled": TMX, "files": {"land & sea.tsx": TSX}}


@pytest.mark.parametrize(
    "job",
    [
        {"ruleset": "tiled", "size": "4x4x3"},
        {"ruleset": "tiled", "options": {"grid": "hex", "mirror": "x"}},
        {"ruleset": "tiled", "options": {"chunk": [-1, 2], "max_run": {"road": 4}}},
        {"ruleset": "tiled", "options": {"paths": {"sockets": ["road"], "loops": False}}},
        {"ruleset": "tiled", "options": {"tileset": TILED_MAP}},
        {"ruleset": "tiled", "options": {"tileset": PICTURE}},
        {"ruleset": "overlapping", "options": {"sample": TILED_MAP, "n": 2}},
        {"ruleset": "overlapping", "options": {"sample": {"samples": [PICTURE, PICTURE]}, "n": 2}},
        {"ruleset": "overlapping", "options": {"sample": ["ab", "ba"], "fixed": ["?b", "??"], "n": 2}},
    ],
)
def test_a_generated_client_replays_a_map_from_the_job_that_it_read(api, url, job):
    job = {"size": 6, "seed": "1"} | job
    expected = json.load(urllib.request.urlopen(f"{url}/v1/levels", json.dumps(job).encode()))
    family = job["ruleset"].title()
    level = api.call("levels.post_level", body=getattr(api.models, f"{family}Job").from_dict(job))
    assert isinstance(level, getattr(api.models, f"{family}Level"))
    assert api.call("levels.post_level", body=level.job).board.to_dict() == expected["board"]


def test_a_generated_client_makes_a_campaign(api):
    models = api.models
    stages = [models.PackStage(2, size=5, difficulty=models.Difficulty.EASY), models.PackStage(1, size="6x5")]
    job = models.FlowJob.from_dict({"ruleset": "flow", "seed": "spring"})
    pack = api.call("levels.post_pack", body=models.PackRequest(job, stages=stages, order=models.PackOrder.RISING))
    levels = [models.FlowLevel.from_dict(json.loads(line)) for line in pack.splitlines()]
    assert [level.board.width for level in levels] == [5, 5, 6]
    assert levels[0].stats.score <= levels[1].stats.score


def test_a_generated_client_plays_every_daily_with_a_players_key(api):
    models = api.models
    with serve("--api-keys", "sesame", "--player-keys", "in-the-app", "--default-timeout-ms", "60000") as url:
        studio = api.with_key(url, "sesame")
        player = api.with_key(url, "in-the-app")
        listing = api.call("channels.list_channels", client=studio)
        assert listing.today <= listing.last_date and listing.channels
        for channel in listing.channels:
            day = {"date": listing.today}
            solution = models.GetDailyInclude.SOLUTION
            whole = api.call("levels.get_daily", channel.name, include=solution, client=studio, **day)
            daily = api.call("levels.get_daily", channel.name, client=player, **day)
            assert type(daily) is type(whole) and daily.board == whole.board and not daily.solution
            hint = api.call("boards.hint", body=models.DailyHintRequest(channel.name, **day), client=player)
            for answer, is_valid in (whole.solution, True), (hint.progress, False):
                request = models.DailyCheckRequest(channel.name, answer, **day)
                assert api.call("boards.check", body=request, client=player).valid == is_valid
        assert api.call("levels.get_level", ruleset="flow", client=player).code == models.Code.FORBIDDEN


def test_a_generated_client_calls_the_other_routes(api):
    assert api.call("levels.get_level", ruleset="strimko", size="4").board.width == 4
    assert api.call("levels.get_daily_file", "flow", format_=api.models.Format.PNG).payload.read(4) == b"\x89PNG"
    assert (api.call("operations.health"), api.call("operations.readiness")) == ("ok\n", "ready\n")
    assert "puzzlewave_workers" in api.call("operations.metrics")


def test_schemathesis_finds_no_500_and_no_reply_outside_the_schema(tmp_path):
    # A 504 is the promised answer to a job that is too large for its time.
    (tmp_path / "schemathesis.toml").write_text(
        '[checks.not_a_server_error]\nexpected-statuses = ["2xx", "3xx", "4xx", 504]'
    )
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    bounds = ["--seed", os.environ.get("SEED", "1"), "--max-examples", os.environ.get("EXAMPLES", "60")]
    with serve("--max-timeout-ms", "300", "--max-pack", "3") as url:
        command = ["schemathesis", "run", f"{url}/openapi.json", "--checks", checks, "--phases", "examples,fuzzing"]
        subprocess.run([*command, *bounds, "--suppress-health-check", "all"], check=True, cwd=tmp_path)
