"""The JSON Schemas in schemas/, generated from the models."""

import json
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from regengine import risk
from regengine.auditing.record import AuditRecord
from regengine.auditing.results import Audit
from regengine.auditing.verification import Verification
from regengine.checking.check import Check
from regengine.closing.close import Close
from regengine.closing.forecast_results import Forecast
from regengine.comparison.compare import Comparison
from regengine.comparison.diff import Diff
from regengine.data.profile import Profile
from regengine.inspection.tables import Inspection
from regengine.ledger.run import Run
from regengine.ledger.state import ClosingState
from regengine.render.json_schema import output_schema
from regengine.report.explain import IndexedExplanation
from regengine.report.rules import RuleSetListed, RuleSetShown
from regengine.rulefile.amendment import NAMED_SECTIONS
from regengine.rulefile.model import RuleFile, Test
from regengine.simulation.results import Simulation
from regengine.simulation.steady_state import SteadyState
from regengine.simulation.tune import Tuning

_MODELS: dict[str, type[BaseModel]] = {
    "ruleset": RuleFile,
    "profile": Profile,
    "record": AuditRecord,
    "state": ClosingState,
}


_OUTPUTS = {
    "audit": Audit,
    "check": Sequence[Check],
    "close": Close,
    "compare": Comparison,
    "diff": Diff,
    "explain": IndexedExplanation,
    "forecast": Forecast,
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
    """Returns the text of each schema, by the name of its file."""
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
