SUMMARY = "Pilotlight, an OpenBMC-compatible management controller"
DESCRIPTION = "The release bundle is plain JavaScript, so nothing is compiled or downloaded here."

# The bundled libraries' licences are in THIRD-PARTY-NOTICES.txt, which is installed.
LICENSE = "Apache-2.0 & MIT & ISC & BSD-3-Clause & BlueOak-1.0.0"
LIC_FILES_CHKSUM = "file://LICENSE;md5=3b83ef96387f14655fc854ddc3c6bd57"

FILESEXTRAPATHS:prepend := "${PILOTLIGHT_BUNDLE_DIR}:"
SRC_URI = "file://pilotlight-${PV}.tgz"
S = "${UNPACKDIR}/package/dist"

inherit features_check systemd

REQUIRED_DISTRO_FEATURES = "systemd usrmerge"
INHIBIT_DEFAULT_DEPS = "1"

do_configure[noexec] = "1"
do_compile[noexec] = "1"

PILOTLIGHT_HOME = "${nonarch_libdir}/pilotlight"

do_install() {
    DESTDIR=${D} PREFIX=${prefix} sh ${S}/install

    # These two run on a developer's machine and on the host, not on a BMC.
    for program in virtual-board bootloader; do
        rm ${D}${bindir}/pilotlight-$program ${D}${PILOTLIGHT_HOME}/bin/pilotlight-$program
        rm -rf ${D}${PILOTLIGHT_HOME}/share/$program
    done
}

# Each service is a package, pilotlight-NAME, with its program and the units whose names begin so.
PILOTLIGHT_UNITS[console] = "obmc-console"
PILOTLIGHT_UNITS[host-bridge] = "org.openbmc.HostIpmi"
PILOTLIGHT_UNITS[image-manager] = "xyz.openbmc_project.Software.Version"
PILOTLIGHT_UNITS[inventory] = "xyz.openbmc_project.Inventory.Manager"
PILOTLIGHT_UNITS[ipmid] = "phosphor-ipmi-host"
PILOTLIGHT_UNITS[item-updater] = " \
    org.open_power.Software.Host.Updater \
    xyz.openbmc_project.Software.BMC.Updater \
"
PILOTLIGHT_UNITS[led-manager] = " \
    xyz.openbmc_project.LED.GroupManager \
    phosphor-ledcontroller \
    obmc-led-group- \
"
PILOTLIGHT_UNITS[legacy-api] = "org.openbmc.LegacyApi"
PILOTLIGHT_UNITS[logging] = "xyz.openbmc_project.Logging"
PILOTLIGHT_UNITS[net-ipmid] = "phosphor-ipmi-net@eth0"
PILOTLIGHT_UNITS[network] = "xyz.openbmc_project.Network"
PILOTLIGHT_UNITS[object-mapper] = "xyz.openbmc_project.ObjectMapper mapper-"
PILOTLIGHT_UNITS[sensor-hwmon] = "xyz.openbmc_project.Hwmon"
PILOTLIGHT_UNITS[settings] = "xyz.openbmc_project.Settings"
PILOTLIGHT_UNITS[state-manager] = " \
    xyz.openbmc_project.State.Host \
    xyz.openbmc_project.State.Chassis \
    xyz.openbmc_project.State.BMC \
    pilotlight-power-request@ \
    obmc-host- \
    obmc-chassis- \
    obmc-power- \
"
PILOTLIGHT_UNITS[users] = "xyz.openbmc_project.User.Manager"
PILOTLIGHT_UNITS[virtual-media] = "org.pilotlight.VirtualMedia"
PILOTLIGHT_UNITS[watchdog] = "phosphor-watchdog@poweron obmc-enable-host-watchdog@"
PILOTLIGHT_UNITS[web] = "bmcweb"

python () {
    for name, units in d.getVarFlags('PILOTLIGHT_UNITS').items():
        package = d.expand('${PN}-' + name)
        files = ['${bindir}/' + package, '${PILOTLIGHT_HOME}/bin/' + package]
        files += ['${systemd_system_unitdir}/' + unit + '*' for unit in units.split()]

        d.prependVar('PACKAGES', package + ' ')
        d.appendVar('FILES:' + package, ' ' + ' '.join(files))
        d.appendVar('RDEPENDS:' + package, ' ${PN}')
}

FILES:${PN}-object-mapper += "${bindir}/mapper"
FILES:${PN}-state-manager += "${bindir}/obmcutil"
FILES:${PN}-watchdog += "${sysconfdir}/default/obmc/watchdog"
FILES:${PN}-web += "${PILOTLIGHT_HOME}/share/web-ui"

RDEPENDS:${PN}-host-bridge += "perl"
RDEPENDS:${PN}-inventory += "libgpiod-tools"
RDEPENDS:${PN}-item-updater += "mtd-utils u-boot-fw-utils"
RDEPENDS:${PN}-state-manager += "libgpiod-tools"
RDEPENDS:${PN}-virtual-media += "ca-certificates"

# Upstream's packages that own the same bus names, units or ports.
RCONFLICTS:${PN}-console = "obmc-console"
RCONFLICTS:${PN}-image-manager = "phosphor-software-manager-version"
RCONFLICTS:${PN}-inventory = "phosphor-inventory-manager"
RCONFLICTS:${PN}-ipmid = "phosphor-ipmi-host"
RCONFLICTS:${PN}-item-updater = "phosphor-software-manager-updater"
RCONFLICTS:${PN}-led-manager = "phosphor-led-manager phosphor-led-sysfs"
RCONFLICTS:${PN}-logging = "phosphor-logging"
RCONFLICTS:${PN}-net-ipmid = "phosphor-ipmi-net"
RCONFLICTS:${PN}-network = "phosphor-network"
RCONFLICTS:${PN}-object-mapper = "phosphor-objmgr"
RCONFLICTS:${PN}-settings = "phosphor-settings-manager"
RCONFLICTS:${PN}-state-manager = "phosphor-state-manager-obmc-targets"
RCONFLICTS:${PN}-users = "phosphor-user-manager"
RCONFLICTS:${PN}-watchdog = "phosphor-watchdog"
RCONFLICTS:${PN}-web = "bmcweb"

# The main package has the code that the services share, the users and the bus policy.
FILES:${PN} = " \
    ${bindir}/pilotlight \
    ${PILOTLIGHT_HOME} \
    ${systemd_system_unitdir} \
    ${nonarch_libdir}/sysusers.d \
    ${nonarch_libdir}/tmpfiles.d \
    ${datadir}/dbus-1 \
"
RDEPENDS:${PN} = "nodejs systemd ${VIRTUAL-RUNTIME_pilotlight-board}"
VIRTUAL-RUNTIME_pilotlight-board ?= "pilotlight-board"

# "1" runs every service in one process, for a board with little memory.
PILOTLIGHT_SINGLE_PROCESS ?= "0"
SYSTEMD_SERVICE:${PN} = "${@'pilotlight.service' if d.getVar('PILOTLIGHT_SINGLE_PROCESS') == '1' else 'pilotlight.target'}"
