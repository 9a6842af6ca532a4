"""Sends each signal to a command while it waits for `dot`, and checks that nothing is left.

Usage: interrupt.py FOLDER COMMAND...
"""

import os
import pathlib
import select
import signal
import subprocess
import sys

folder = pathlib.Path(sys.argv[1])
for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL):
    work = folder / number.name
    (work / "tmp").mkdir(parents=True)
    os.mkfifo(work / "alive")
    # This `dot` holds the pipe open for as long as it lives.
    (work / "dot").write_text(f"#!/bin/sh\nexec sleep 100 3> '{work}/alive'\n")
    (work / "dot").chmod(0o755)
    environment = {**os.environ, "TMPDIR": str(work / "tmp"),
                   "PATH": f"{work}:{os.environ['PATH']}"}
    if number != signal.SIGKILL:
        signal.signal(number, signal.SIG_DFL)  # The command would inherit "ignore".
    command = subprocess.Popen(sys.argv[2:], env=environment, stdout=subprocess.DEVNULL)
    with open(work / "alive") as alive:
        command.send_signal(number)
        assert command.wait() != 0
        assert select.select([alive], [], [], 60)[0], f"dot outlives {number.name}"
    assert not list((work / "tmp").iterdir()), f"{number.name} leaves files"
