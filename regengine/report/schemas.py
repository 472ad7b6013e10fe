"""The JSON Schemas in schemas/, generated from the models."""

import json
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from regengine import risk
from regengine.analysis.audit.record import AuditRecord, Verification
from regengine.analysis.audit.results import Audit
from regengine.analysis.check import Check
from regengine.analysis.compare import Comparison
from regengine.analysis.diff import Diff
from regengine.analysis.inspection import Inspection
from regengine.analysis.simulation.results import Simulation
from regengine.analysis.simulation.steady_state import SteadyState
from regengine.analysis.simulation.tune import Tuning
from regengine.ledger.run import Run
from regengine.ledger.state import ClosingState
from regengine.report.explanation import ExplanationDocument
from regengine.report.outputs import output_schema
from regengine.report.ruleset import RuleSetListed, RuleSetShown
from regengine.rulefile.amendment import NAMED_SECTIONS
from regengine.rulefile.model import RuleFile, Test
from regengine.rulefile.profile import Profile

_MODELS: dict[str, type[BaseModel]] = {
    "ruleset": RuleFile,
    "profile": Profile,
    "record": AuditRecord,
    "state": ClosingState,
}


_OUTPUTS = {
    "audit": Audit,
    "check": Sequence[Check],
    "compare": Comparison,
    "diff": Diff,
    "explain": ExplanationDocument,
    "inspect": Inspection,
    **{
        f"risk-{each.__name__.lower()}": each
        for each in (risk.Lags, risk.Limits, risk.Margin, risk.Period, risk.Ruin, risk.Surplus)
    },
    "rules": Sequence[RuleSetListed] | RuleSetShown,
    "run": Run,
    "simulate": Simulation,
    "steady-state": SteadyState,
    "tune": Tuning,
    "verify": Verification,
}


def schema_files() -> dict[str, str]:
    schemas = {name: model.model_json_schema() for name, model in _MODELS.items()}
    schemas |= {name: output_schema(result) for name, result in _OUTPUTS.items()}
    _allow_amendments(schemas["ruleset"])
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {
        f"{name}.schema.json": json.dumps(dialect | schema, indent=1, ensure_ascii=False) + "\n"
        for name, schema in schemas.items()
    }


def _allow_amendments(schema: dict[str, Any]) -> None:
    """With 'extends', the keys that an entry must have may be inherited."""
    alone = {}
    for section, entry in (NAMED_SECTIONS | {"requirements": Test}).items():
        definition = schema["$defs"][entry.__name__]
        if required := definition.get("anyOf", [definition])[0].pop("required", None):
            inner = "additionalProperties" if section in NAMED_SECTIONS else "items"
            alone[section] = {inner: {"required": required}}
    schema["if"] = {"not": {"required": ["extends"]}}
    schema["then"] = {"required": schema["required"], "properties": alone}
    schema["required"] = ["format", "id"]
