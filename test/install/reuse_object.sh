#!/bin/sh
# A compiler launcher that takes chrconf's own objects from the build under test. A fetched copy is
# then configured, linked and used as it would be anywhere, but not compiled a second time.
previous=
for word; do
  if [ "$previous" = -o ] && [ -f "$CHRCONF_BUILD/$word" ]; then
    exec cp "$CHRCONF_BUILD/$word" "$word"
  fi
  previous=$word
done
exec "$@"
