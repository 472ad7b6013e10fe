"""Prints the lowest version that pyproject.toml allows of each run-time dependency.

`make test-lowest` hands the lines to pip as constraints, and runs the tests with those versions.
"""

import re
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).parent.parent / "pyproject.toml"
EXTRAS_FOR_DEVELOPERS = ("benchmark", "dev")


def run_time_requirements():
    """Returns what a user may install: the dependencies, and the extras that are for users."""
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    requirements = list(project["dependencies"])
    for extra, of_extra in project["optional-dependencies"].items():
        if extra not in EXTRAS_FOR_DEVELOPERS:
            requirements += of_extra
    return requirements


def lowest(requirement):
    """Returns the requirement with its lower bound as the exact version."""
    found = re.fullmatch(r"([\w.-]+)>=([\d.]+)(,<[\d.]+)?", requirement)
    if not found:
        raise SystemExit(f"pyproject.toml: write '{requirement}' as NAME>=VERSION")
    return f"{found[1]}=={found[2]}"


if __name__ == "__main__":
    for requirement in run_time_requirements():
        print(lowest(requirement))
