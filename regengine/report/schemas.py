"""The JSON Schemas in schemas/, generated from the models."""

import json

from pydantic import BaseModel

from regengine.ledger.state import ClosingState
from regengine.rulefile.model import RuleFile

_MODELS: dict[str, type[BaseModel]] = {"ruleset": RuleFile, "state": ClosingState}


def schema_files() -> dict[str, str]:
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {
        f"{name}.schema.json": json.dumps(
            dialect | model.model_json_schema(), indent=1, ensure_ascii=False
        )
        + "\n"
        for name, model in _MODELS.items()
    }
