"""The description is true: its examples work, and what it allows never breaks the server."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


def operations(service):
    paths = service.get("/openapi.json").json()["paths"]
    return [(path, verb, each) for path, verbs in paths.items() for verb, each in verbs.items()]


def test_every_route_has_a_summary_and_an_example_that_works(service):
    for path, verb, operation in operations(service):
        assert operation["summary"], path
        given = {
            each["name"]: each["example"]
            for each in operation.get("parameters", ())
            if "example" in each
        }
        address = path.replace("{name}", given.pop("name")) if "{name}" in path else path
        if verb == "get":
            assert service.get(address, params=given).status_code == 200, path
            continue
        bodies = operation["requestBody"]["content"].values()
        examples = [body["example"] for body in bodies if "example" in body]
        assert examples, path
        for example in examples:
            sent = {"content" if isinstance(example, str) else "json": example}
            response = service.post(address, params=given, **sent)
            assert (response.status_code, '"error": "' in response.text) == (200, False), path


def test_the_manual_names_every_route(service):
    manual = (Path(__file__).parents[3] / "docs" / "service.md").read_text("utf-8")
    for path, verb, _ in operations(service):
        named = "/v1/calc/{name}" if path.startswith("/v1/calc/") else path
        assert f"`{verb.upper()} {named}`" in manual


@pytest.mark.other_programs
def test_schemathesis_finds_no_server_error(service, tmp_path):
    checks = "not_a_server_error,status_code_conformance,response_schema_conformance"
    command = [
        Path(sys.executable).with_name("schemathesis"),
        *("run", f"{service.base_url}openapi.json", "--checks", checks),
        *("--phases", "examples,fuzzing", "--max-examples", "12", "--seed", "1"),
        *("--generation-database", "none", "--suppress-health-check", "all"),
    ]
    variables = os.environ | {"NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}
    result = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
