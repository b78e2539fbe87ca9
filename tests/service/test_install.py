"""A plain install lacks what the test tools bring with them, and must not need it."""

import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions, requires

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.service.rig import ROOT

OWN = ("renfort", "ifc_mapping", "services", "workers")
# The product, and what Celery loads only once it runs.
IMPORT_ALL = f"""
import importlib, pkgutil, sys
sys.modules.update(dict.fromkeys(sys.argv[1:]))
for name in {OWN}:
    for module in pkgutil.walk_packages(importlib.import_module(name).__path__, name + "."):
        importlib.import_module(module.name)
import celery.apps.beat, celery.apps.worker, celery.concurrency.prefork, kombu.transport.redis
"""


def installed_with(requirements):
    names, waiting = set(), list(requirements)
    while waiting:
        needed = Requirement(waiting.pop())
        name = canonicalize_name(needed.name)
        if name not in names and (not needed.marker or needed.marker.evaluate({"extra": ""})):
            names.add(name)
            waiting += requires(name) or []
    return names


def test_the_declared_dependencies_suffice():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    plain = installed_with(project["dependencies"])
    hidden = [
        module
        for module, owners in packages_distributions().items()
        if module not in OWN and plain.isdisjoint(map(canonicalize_name, owners))
    ]
    assert "pytest" in hidden
    command = [sys.executable, "-c", IMPORT_ALL, *hidden]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
