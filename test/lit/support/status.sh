#!/bin/sh
# status.sh N COMMAND...: runs the command, and fails unless its exit status is N.
expected=$1
shift
"$@"
actual=$?
[ "$actual" = "$expected" ] && exit 0
echo "exit status $actual instead of $expected" >&2
exit 1
