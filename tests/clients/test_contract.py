"""The OpenAPI document, through public tools that know nothing else of the service."""

import importlib
import json
import os
import subprocess

from conftest import ROOT, serve

SPEC = ROOT / "openapi/openapi.json"


def test_a_generated_client_fetches_a_daily_puzzle_and_checks_an_answer(url, tmp_path, monkeypatch):
    generate = ["openapi-python-client", "generate", "--meta", "none", "--fail-on-warning", "--path", SPEC]
    overrides = {"application/x-ndjson": "text/plain", "application/openmetrics-text": "text/plain"}
    (tmp_path / "config.json").write_text(json.dumps({"content_type_overrides": overrides}))
    subprocess.run(
        [*generate, "--config", "config.json", "--output-path", tmp_path / "generated"], check=True, cwd=tmp_path
    )
    monkeypatch.syspath_prepend(tmp_path)
    models = importlib.import_module("generated.models")
    get_daily = importlib.import_module("generated.api.levels.get_daily").sync
    check = importlib.import_module("generated.api.boards.check").sync
    client = importlib.import_module("generated").Client(url, raise_on_unexpected_status=True)

    for ruleset in importlib.import_module("generated.api.rulesets.list_rulesets").sync(client=client).rulesets:
        if not ruleset.difficulties:
            continue
        family = ruleset.family.title()
        daily = get_daily(ruleset.name, client=client, tz="Asia/Seoul", include=models.GetDailyInclude.SOLUTION)
        assert isinstance(daily.board, getattr(models, f"{family}Board"))
        request = getattr(models, f"{family}CheckRequest")(daily.job.ruleset, daily.board, daily.solution)
        assert check(client=client, body=request).valid

    flow = get_daily("flow", client=client)
    blank = models.FlowSolution.from_dict({"paths": []})
    verdict = check(client=client, body=models.FlowCheckRequest(flow.job.ruleset, flow.board, blank))
    assert not verdict.valid and verdict.violations[0].cells
    assert get_daily("flwo", client=client).code == models.Code.NOT_FOUND


def test_schemathesis_finds_no_500_and_no_reply_outside_the_schema(tmp_path):
    # A 504 is the promised answer to a job that is too large for its time.
    (tmp_path / "schemathesis.toml").write_text(
        '[checks.not_a_server_error]\nexpected-statuses = ["2xx", "3xx", "4xx", 504]'
    )
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    bounds = ["--seed", os.environ.get("SEED", "1"), "--max-examples", os.environ.get("EXAMPLES", "60")]
    with serve("--max-timeout-ms", "300", "--max-pack", "3") as url:
        command = ["schemathesis", "run", SPEC, "--url", url, "--checks", checks, "--phases", "examples,fuzzing"]
        subprocess.run([*command, *bounds, "--suppress-health-check", "all"], check=True, cwd=tmp_path)
