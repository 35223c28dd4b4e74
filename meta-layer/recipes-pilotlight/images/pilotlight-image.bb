SUMMARY = "An OpenBMC image with Pilotlight's services in place of upstream's"
LICENSE = "Apache-2.0"

# This class gives OpenBMC's flash layouts. It installs a daemon only for an obmc-* image feature,
# and none of those is asked for.
inherit obmc-phosphor-image

# The class also installs an empty package group, whose recipe would have all of those daemons built.
OBMC_IMAGE_BASE_INSTALL = "${OBMC_IMAGE_EXTRA_INSTALL}"

IMAGE_LINGUAS = ""
IMAGE_FEATURES += " \
    ssh-server-dropbear \
    ${@bb.utils.contains_any('DISTRO_FEATURES', 'obmc-ubi-fs phosphor-mmc obmc-static-norootfs', 'read-only-rootfs', '', d)} \
"

CORE_IMAGE_EXTRA_INSTALL += "packagegroup-pilotlight"
