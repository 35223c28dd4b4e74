#!/bin/sh
# Installs the bundle that this file is part of, for systemd. It enables and starts nothing.
set -eu

usage() {
  cat <<END
Usage: [DESTDIR=ROOT] [PREFIX=/usr] $0 [--virtual-board]

  DESTDIR          Folder to install below, as when making a package or an image
  PREFIX           /usr or /usr/local
  --virtual-board  Install the simulated hardware and the demo board, for a VM or a container
END
}

fail() {
  echo "install: $*" >&2
  exit 1
}

is_virtual=false
for argument; do
  case $argument in
    --virtual-board) is_virtual=true ;;
    -h | --help) usage && exit ;;
    *) fail "unknown argument \"$argument\"; see --help" ;;
  esac
done

bundle=$(dirname "$(readlink -f "$0")")
destination=${DESTDIR-}
prefix=${PREFIX:-/usr}

# systemd looks for units and their programs under these two only, and the bus under one.
case ${prefix%/} in
  /usr) policies=$destination/usr/share/dbus-1/system.d ;;
  /usr/local) policies=$destination/etc/dbus-1/system.d ;;
  *) fail "PREFIX must be /usr or /usr/local, not \"$prefix\"" ;;
esac

top=$destination${prefix%/}
home=$top/lib/pilotlight
units=$top/lib/systemd/system
board=$destination/etc/pilotlight/board
umask 022

install_programs() {
  # The chunks in lib/ are named after their content, so an upgrade would leave the old ones.
  rm -rf "$home"
  mkdir -p "$home" "$top/bin"
  for part in bin lib share package.json LICENSE THIRD-PARTY-NOTICES.txt; do
    cp -R "$bundle/$part" "$home/"
  done
  chmod -R u+w,go-w,a+rX "$home"

  for program in "$home"/bin/*; do
    ln -sf "../lib/pilotlight/bin/${program##*/}" "$top/bin/"
  done
  ln -sf pilotlight-object-mapper "$top/bin/mapper"
  ln -sf pilotlight-state-manager "$top/bin/obmcutil"
}

install_units() {
  mkdir -p "$units" "$top/lib/sysusers.d" "$top/lib/tmpfiles.d" "$policies"
  cp -R "$bundle/units/system/." "$units/"
  cp "$bundle/units/sysusers.conf" "$top/lib/sysusers.d/pilotlight.conf"
  cp "$bundle/units/tmpfiles.conf" "$top/lib/tmpfiles.d/pilotlight.conf"
  cp "$bundle/units/bus-policy.conf" "$policies/pilotlight.conf"

  for unit in "$bundle"/units/system/*.service; do
    for alias in $(sed -n 's/^Alias=//p' "$unit"); do ln -sf "${unit##*/}" "$units/$alias"; done
  done
}

choose_hardware() {
  simulator=org.pilotlight.VirtualBoard.service

  for drop_ins in "$bundle"/units/system/*.service.d pilotlight.service.d; do
    name=${drop_ins##*/}
    rm -f "$units/$name/virtual-board.conf"
    if $is_virtual && [ "$name" != "$simulator.d" ]; then
      mkdir -p "$units/$name"
      cp "$bundle/units/virtual-board.conf" "$units/$name/"
    fi
  done

  if ! $is_virtual; then
    rm -r "${units:?}/$simulator" "${units:?}/$simulator.d"
  elif [ ! -e "$board" ]; then
    mkdir -p "${board%/*}"
    cp -R "$bundle/share/virtual-board/boards/demo" "$board"
    rm -r "$board/watchdog"
  fi
}

install_config() {
  watchdog=$destination/etc/default/obmc/watchdog
  mkdir -p "$watchdog"
  [ -e "$watchdog/poweron" ] || cp "$bundle/units/watchdog-poweron.env" "$watchdog/poweron"
}

install_programs
install_units
install_config
choose_hardware

[ -n "$destination" ] || cat <<END
Installed. To start it now and at every boot:
  systemd-sysusers && systemd-tmpfiles --create && systemctl daemon-reload
  systemctl reload dbus && systemctl enable --now pilotlight.target
END
