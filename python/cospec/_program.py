"""Finds the program, and passes lines through one run of it."""

import json
import os
import selectors
import shutil
import subprocess
import tempfile
import time
import weakref
from datetime import timedelta
from pathlib import Path
from typing import Any, Iterator, Optional, Sequence

from ._errors import CospecError, InputError, ProgramError, ProgramNotFound

#: A line of the program's JSON.
Record = dict[str, Any]

BAD_INPUT, INCONCLUSIVE = 2, 3

# These say where and with what to run. Any other setting could change the
# question behind the caller's back.
_KEPT_SETTINGS = {"COSPEC_JOBS", "COSPEC_LIBPARI", "COSPEC_MAX_MEMORY"}
# The package relies on one JSON record on standard output for each input.
_OWN_FLAGS = {
    "config", "format", "help", "input_format", "out", "quiet", "resume",
    "retry_timeouts", "shard",
}
# Input is gathered until it fills half of a Linux pipe, or until a slow
# iterable would leave the program idle.
_GATHER_BYTES, _GATHER_SECONDS = 1 << 15, 0.002
# The program ends within a second of SIGTERM.
_PATIENCE_SECONDS = 2


def program() -> str:
    """Return the path of the program: the wheel's own, or that on PATH."""
    bundled = Path(__file__).with_name("bin") / "cospec"
    found = str(bundled) if bundled.is_file() else shutil.which("cospec")
    if found is None:
        raise ProgramNotFound(
            "the program cospec is not on PATH. In a checkout of cospec, "
            "run scripts/run and add the folder bin to PATH; or install "
            "the wheel that scripts/release makes, which holds the program."
        )
    return found


def flags(**options: object) -> list[str]:
    """Write options as flags, leaving out those that are None or False."""
    written = []
    for name, value in options.items():
        if name in _OWN_FLAGS or not name.isidentifier():
            raise TypeError(f"the option {name} is not offered in Python")
        flag = "--" + name.replace("_", "-")
        if isinstance(value, timedelta):
            value = value.total_seconds()
        if isinstance(value, float):
            # Neither 1e-07 nor 1000000.0 would be read.
            written.append(f"{flag}={value:.9f}".rstrip("0").rstrip("."))
        elif value is True:
            written.append(flag)
        elif value is not None and value is not False:
            written.append(f"{flag}={value}")
    return written


def _stop(process: "subprocess.Popen[bytes]") -> None:
    process.terminate()
    try:
        process.wait(_PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


class Run:
    """One process of the program, which ends with the ``with`` block."""

    def __init__(self, command: str, arguments: Sequence[str]) -> None:
        path = program()
        fixed = ["--format=json", "--quiet", "--config=" + os.devnull]
        environment = {
            name: value for name, value in os.environ.items()
            if not name.startswith("COSPEC_") or name in _KEPT_SETTINGS
        }
        # A file never fills up, as a pipe that nobody reads would.
        self._messages = tempfile.TemporaryFile()
        try:
            self._process = subprocess.Popen(
                [path, command, *fixed, *arguments], env=environment,
                bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=self._messages,
            )
        except (OSError, ValueError) as error:
            self._messages.close()
            raise ProgramError(f"cannot run {path}: {error}") from error
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        # This also runs when Python exits in the middle of a stream.
        self._stop = weakref.finalize(self, _stop, self._process)

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *exception: object) -> None:
        # A closed output frees a program that is blocked on writing.
        self._output.close()
        self._stop()
        self._input.close()
        self._messages.close()

    def records(self, lines: Iterator[str]) -> Iterator[Record]:
        """Feed the lines to the program, and yield its records as they come.

        Neither pipe is ever waited on alone, so neither can block the other.
        There is no thread, since Sage's objects must stay on the caller's.
        """
        os.set_blocking(self._input.fileno(), False)
        unsent: Optional[bytes] = b""
        received = bytearray()
        with selectors.PollSelector() as selector:
            selector.register(self._input, selectors.EVENT_WRITE)
            selector.register(self._output, selectors.EVENT_READ)
            while True:
                ready = [key.fileobj for key, _ in selector.select()]
                if self._input in ready:
                    unsent = self._send(unsent or _gather(lines))
                    if unsent is None:
                        selector.unregister(self._input)
                        self._input.close()
                if self._output in ready:
                    chunk = os.read(self._output.fileno(), 1 << 16)
                    if not chunk:
                        return
                    received += chunk
                    if b"\n" in chunk:
                        whole, _, received = received.rpartition(b"\n")
                        yield from _parse(whole)

    def _send(self, data: bytes) -> Optional[bytes]:
        """Return what is left to send, or None at the end of the input."""
        if not data:
            return None
        try:
            return data[os.write(self._input.fileno(), data):]
        except BlockingIOError:
            return data
        except BrokenPipeError:
            return None

    def status(self) -> int:
        """Wait for the end of the program, and return its exit status."""
        return self._process.wait()

    def message(self) -> str:
        """Return what the program wrote on standard error."""
        self._messages.seek(0)
        text = self._messages.read().decode(errors="replace")
        return text.strip().removeprefix("cospec: ")

    def error(self) -> CospecError:
        """Return the exception for a run that left its work undone."""
        status, message = self.status(), self.message()
        if status == BAD_INPUT:
            return InputError(message)
        return ProgramError(
            message or f"cospec ended early, with exit status {status}"
        )


def _gather(lines: Iterator[str]) -> bytes:
    """Take at least one line, unless there is none."""
    taken, size = [], 0
    deadline = time.monotonic() + _GATHER_SECONDS
    for line in lines:
        taken.append(line)
        size += len(line)
        if size > _GATHER_BYTES or time.monotonic() > deadline:
            break
    return "\n".join([*taken, ""]).encode()


def _parse(lines: bytearray) -> list[Record]:
    try:
        records: list[Record] = json.loads(
            b"[" + lines.replace(b"\n", b",") + b"]"
        )
    except ValueError as error:
        raise ProgramError(f"cospec wrote no record: {error}") from error
    return records
