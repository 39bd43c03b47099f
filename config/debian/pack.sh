#!/bin/sh
# usage: pack.sh FOLDER VERSION MAINTAINER OUTPUT_FOLDER
# Makes a .deb of what `make install` has put in FOLDER/debian/longevityd.
set -eu
umask 022
here=$(dirname "$0")
root=$1/debian/longevityd

strip --remove-section=.comment "$root/usr/bin/longevityd"
gzip -9n "$root/usr/share/man/man1/longevityd.1"
install -D -m 644 "$here/../longevityd.service" "$root/lib/systemd/system/longevityd.service"
mkdir -p "$root/etc/longevityd" "$root/DEBIAN"
sed 's|^;database = .*|database = /var/lib/longevityd/longevityd.db|' "$here/../longevityd.ini" \
    >"$root/etc/longevityd/longevityd.ini"
echo /etc/longevityd/longevityd.ini >"$root/DEBIAN/conffiles"
for script in postinst prerm postrm; do
    install "$here/$script.sh" "$root/DEBIAN/$script"
done

# dpkg-shlibdeps insists on a source package's control file.
echo 'Source: longevityd' >"$1/debian/control"
libraries=$(cd "$1" && dpkg-shlibdeps -O debian/longevityd/usr/bin/longevityd)
cat >"$root/DEBIAN/control" <<CONTROL
Package: longevityd
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: $3
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: libopenblas0-pthread, passwd, ${libraries#shlibs:Depends=}
Recommends: curl, jq
Section: science
Priority: optional
Description: REST daemon for the longevity risk of pensions
 It fits mortality models, simulates them, and values a fund's members in each
 scenario, over HTTP and in a dashboard.
CONTROL
dpkg-deb --root-owner-group --build "$root" "$4"
