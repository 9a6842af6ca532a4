"""interrupt.py SIGNAL group|checker PIPE COMMAND...

Starts the command, waits until it reads the named pipe, which a source includes, and then sends the
signal to all its processes or to chrconf-clang alone. Prints how the command ended.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

name, target, pipe, *command = sys.argv[1:]
os.mkfifo(pipe)
signal.signal(signal.SIGINT, signal.default_int_handler)  # The command must not inherit SIG_IGN.
launcher = subprocess.Popen(command, start_new_session=True)
with open(pipe, "w"):
    # Any later reader finds an empty header.
    os.unlink(pipe)
    Path(pipe).touch()
    if target == "group":
        os.killpg(launcher.pid, signal.Signals[name])
    else:
        for status in Path("/proc").glob("[0-9]*/stat"):
            try:
                parent = int(status.read_text().rpartition(")")[2].split()[1])
            except OSError:
                continue
            if parent == launcher.pid:
                os.kill(int(status.parent.name), signal.Signals[name])
print("passed" if launcher.wait() == 0 else "failed")
os.unlink(pipe)
