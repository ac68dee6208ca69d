"""``python -m cospec ARGS`` runs the program that the package uses."""

import os
import signal
import sys

from ._errors import ProgramNotFound
from ._program import program

if __name__ == "__main__":
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        os.execv(program(), ["cospec", *sys.argv[1:]])
    except ProgramNotFound as error:
        sys.exit(str(error))
