#!/bin/sh
# Even a purge leaves the database and its owner: a fund's results are not the package's to delete.
set -e
if [ -d /run/systemd/system ]; then
    systemctl daemon-reload
fi
