SUMMARY = "Every Pilotlight service"

inherit packagegroup

RDEPENDS:${PN} = " \
    pilotlight-console \
    pilotlight-host-bridge \
    pilotlight-image-manager \
    pilotlight-inventory \
    pilotlight-ipmid \
    pilotlight-item-updater \
    pilotlight-led-manager \
    pilotlight-legacy-api \
    pilotlight-logging \
    pilotlight-net-ipmid \
    pilotlight-network \
    pilotlight-object-mapper \
    pilotlight-sensor-hwmon \
    pilotlight-settings \
    pilotlight-state-manager \
    pilotlight-users \
    pilotlight-virtual-media \
    pilotlight-watchdog \
    pilotlight-web \
"
