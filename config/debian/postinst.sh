#!/bin/sh
set -e
[ "$1" = configure ] || exit 0

getent passwd longevityd >/dev/null || useradd --system --user-group \
    --home-dir /var/lib/longevityd --shell /usr/sbin/nologin longevityd
install -d -m 700 -o longevityd -g longevityd /var/lib/longevityd

# The administrator enables the service. An upgrade restarts it where it runs.
if [ -d /run/systemd/system ]; then
    systemctl daemon-reload
    deb-systemd-invoke try-restart longevityd.service
fi
