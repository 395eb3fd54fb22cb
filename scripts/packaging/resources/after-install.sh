#!/bin/sh
set -e
ln -sf /opt/Canyon/canyon /usr/bin/canyon
# Chromium falls back on this helper wherever ordinary users may not make user namespaces.
chmod 4755 /opt/Canyon/chrome-sandbox
