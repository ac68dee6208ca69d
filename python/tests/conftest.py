import os
import subprocess
import sys

import pytest


@pytest.fixture
def processes(monkeypatch):
    """The processes that the package starts."""
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    return started


@pytest.fixture
def fake_program(tmp_path, monkeypatch):
    """Puts a Python script on PATH as cospec, for faults that the real
    program cannot be made to show at will."""

    def install(source):
        path = tmp_path / "cospec"
        path.write_text(f"#!{sys.executable}\nimport os, sys\n{source}\n")
        path.chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)

    return install
