"""Runs a command on a terminal, and prints what it wrote with escapes made visible."""

import os
import pty
import sys

os.environ["TERM"] = "xterm"
child, terminal = pty.fork()
if child == 0:
    os.execv(sys.argv[1], sys.argv[1:])
written = b""
try:
    while chunk := os.read(terminal, 4096):
        written += chunk
except OSError:  # The command has closed the terminal.
    pass
os.waitpid(child, 0)
print(written.decode().replace("\x1b", "ESC").replace("\r", ""))
