"""Holds real requests and replies against openapi.yaml."""
import re
from functools import cache

import jsonschema
import yaml

from harness.shared import ROOT

LIST_SAMPLE = 12


@cache
def document():
    return yaml.load((ROOT / "openapi.yaml").read_text(), Loader=yaml.CSafeLoader)


def closed(schema):
    """The document leaves objects open, so that a client survives a new field. Here none passes."""
    if isinstance(schema, list):
        return [closed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    result = {key: closed(value) for key, value in schema.items()}
    if "properties" in result and "type" in result:
        result.setdefault("additionalProperties", False)
    return result


@cache
def resolver():
    return jsonschema.RefResolver("", closed(document()))


def follow(node):
    return resolver().resolve(node["$ref"])[1] if "$ref" in node else node


def sampled(value):
    """Long lists are cut to their ends, as checking each number of each surface takes minutes."""
    if isinstance(value, dict):
        return {key: sampled(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    return [sampled(item) for item in (value if len(value) <= LIST_SAMPLE
                                       else value[:3] + value[-2:])]


def faults(schema, value):
    validator = jsonschema.Draft202012Validator(schema, resolver=resolver())
    found = [jsonschema.exceptions.best_match([error])
             for error in validator.iter_errors(sampled(value))]
    return [f"/{'/'.join(map(str, error.absolute_path))}: {error.message[:300]}" for error in found]


@cache
def routes():
    return [(re.compile(re.sub(r"\{\w+\}", "[^/]+", path)), path) for path in document()["paths"]]


def find_operation(method, target):
    """The path's template and the operation, or two Nones."""
    for pattern, path in routes():
        if pattern.fullmatch(target.partition("?")[0]):
            return path, resolver().referrer["paths"][path].get(method.lower())
    return None, None


def check_parameters(path, operation, target):
    declared = document()["paths"][path].get("parameters", []) + operation.get("parameters", [])
    known = {follow(parameter)["name"] for parameter in declared}
    used = set(re.findall(r"[?&]([^=&]+)=", target))
    assert used <= known, f"openapi.yaml lacks the parameters {used - known} of {path}"


def check_exchange(method, target, _request, reply):
    """A job's reply repeats its request with the defaults, so that is checked with it."""
    path, operation = find_operation(method, target)
    if operation is None:
        assert reply.status >= 300 or method in ("HEAD", "OPTIONS") or not target.startswith("/v1/")
        return
    responses = operation["responses"]
    response = responses.get(str(reply.status)) or responses.get(f"{reply.status // 100}XX")
    assert response, f"openapi.yaml lacks the status {reply.status} of {method} {path}"
    if reply.status < 300:
        check_parameters(path, operation, target)
    if not reply.body or reply.headers["Content-Encoding"]:
        return
    media_type = reply.headers.get_content_type()
    content = follow(response).get("content", {})
    assert media_type in content, f"openapi.yaml lacks {media_type} for {method} {path}"
    if media_type.endswith("json"):
        found = faults(content[media_type]["schema"], reply.json)
        assert not found, f"{method} {path} departs from openapi.yaml: {found[:5]}"
