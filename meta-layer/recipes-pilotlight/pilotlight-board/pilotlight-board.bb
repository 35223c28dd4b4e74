SUMMARY = "The board's Pilotlight config"
DESCRIPTION = "Override the files from a machine layer's bbappend, with FILESEXTRAPATHS."
LICENSE = "Apache-2.0"
LIC_FILES_CHKSUM = "file://${COMMON_LICENSE_DIR}/Apache-2.0;md5=89aea4e17d99a7cacdbeed46a0096b10"

SRC_URI = "file://board file://pilotlight.env"
S = "${UNPACKDIR}"

PACKAGE_ARCH = "${MACHINE_ARCH}"
INHIBIT_DEFAULT_DEPS = "1"

do_configure[noexec] = "1"
do_compile[noexec] = "1"

do_install() {
    install -d ${D}${sysconfdir}/pilotlight
    cp -R --no-preserve=ownership ${S}/board ${D}${sysconfdir}/pilotlight/
    install -D -m 0644 ${S}/pilotlight.env ${D}${sysconfdir}/default/pilotlight
}

CONFFILES:${PN} = "${sysconfdir}/default/pilotlight"
