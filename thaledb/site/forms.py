"""The fields of a request: from its address, a form, an upload or JSON."""

import json
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

from python_multipart import create_form_parser

from .visitor_limits import MOST_UPLOAD_BYTES
from .worker_pool import RefusalError

Fields = Mapping[str, bytes]

_MOST_FIELDS = 50


async def read_fields(request: Any, body_field: str) -> Fields:
    """Returns the fields in a request's address and, for a POST, in its body.

    A body that is no form, upload or JSON is the value of `body_field`.
    """
    fields = _query_fields(request.scope["query_string"])
    if request.method != "POST":
        return fields
    body, content_type = await _body(request), request.headers.get("content-type", "")
    if content_type.startswith("multipart/form-data"):
        return fields | _uploaded_fields(body, content_type)
    if content_type.startswith("application/json"):
        return fields | _json_fields(body)
    # curl calls any body a form.
    is_form = content_type.startswith("application/x-www-form-urlencoded") and (
        body.startswith(f"{body_field}=".encode()) or f"&{body_field}=".encode() in body
    )
    return fields | (_query_fields(body) if is_form else {body_field: body} if body else {})


def text(fields: Fields, name: str) -> str:
    """Returns a field as stripped text, which is empty if the field is missing."""
    return fields.get(name, b"").decode(errors="replace").strip()


async def _body(request: Any) -> bytes:
    too_large = RefusalError(f"This is larger than the limit of {MOST_UPLOAD_BYTES // 1_000_000} MB.", 413)
    stated = request.headers.get("content-length", "")
    if stated.isdecimal() and float(stated) > MOST_UPLOAD_BYTES:
        raise too_large
    body = bytearray()
    while True:
        message = await request.receive()
        body += message.get("body", b"")
        if len(body) > MOST_UPLOAD_BYTES:
            raise too_large
        if not message.get("more_body"):
            return bytes(body)


def _query_fields(query: bytes) -> dict[str, bytes]:
    try:
        pairs = parse_qsl(query.decode("latin-1"), encoding="latin-1", max_num_fields=_MOST_FIELDS)
    except ValueError:
        raise RefusalError(f"There are more than {_MOST_FIELDS} fields. Give a list as one field.") from None
    fields: dict[str, bytes] = {}
    for name, value in pairs:  # a field that is repeated is a list
        fields[name] = b"\n".join(filter(None, [fields.get(name), value.encode("latin-1")]))
    return fields


def _uploaded_fields(body: bytes, content_type: str) -> dict[str, bytes]:
    fields: dict[str, bytes] = {}

    def keep(name: bytes | None, value: bytes | None) -> None:
        if len(fields) > _MOST_FIELDS:
            raise RefusalError(f"There are more than {_MOST_FIELDS} fields.")
        fields[(name or b"").decode("latin-1")] = value or b""

    def keep_file(file: Any) -> None:
        keep(file.field_name, file.file_object.getvalue())

    try:
        parser = create_form_parser(
            {"Content-Type": content_type.encode("latin-1")},
            lambda field: keep(field.field_name, field.value),
            keep_file,
            config={"MAX_MEMORY_FILE_SIZE": MOST_UPLOAD_BYTES},  # so that nothing is written to disk
        )
        parser.write(body)
        parser.finalize()
    except ValueError:
        raise RefusalError("The upload is damaged.") from None
    return fields


def _json_fields(body: bytes) -> dict[str, bytes]:
    try:
        given = json.loads(body)
    except (ValueError, RecursionError):
        given = None
    if not isinstance(given, dict):
        raise RefusalError('The body must be a JSON object, such as {"ids": ["AT1G01090"]}.')
    texts = {
        name: "\n".join(map(str, value)) if isinstance(value, list) else str(value)
        for name, value in given.items()
        if value is not None
    }
    return {name: value.encode(errors="replace") for name, value in texts.items()}
