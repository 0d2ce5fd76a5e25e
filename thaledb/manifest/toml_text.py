"""Values as a manifest writes them."""

import json


def as_toml(value: object) -> str:
    return json.dumps(value, separators=(", ", " = "))
