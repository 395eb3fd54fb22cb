#!/bin/sh
set -e
# This also runs during an upgrade, when the link must stay.
case "$1" in
  remove | purge) if [ "$(readlink /usr/bin/canyon)" = /opt/Canyon/canyon ]; then rm /usr/bin/canyon; fi ;;
esac
