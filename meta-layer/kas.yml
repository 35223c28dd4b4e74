# From the top of the checkout: npm pack && kas build meta-layer/kas.yml
header:
  version: 14

distro: openbmc-phosphor
machine: evb-ast2600
target: pilotlight-image

repos:
  pilotlight:
    layers:
      meta-layer:

  openbmc:
    url: https://github.com/openbmc/openbmc.git
    commit: 8e3322f34f210d677bd97f98e11212ee9d7748cf
    layers:
      upstream-layers/openembedded-core/meta:
      upstream-layers/meta-openembedded/meta-oe:
      upstream-layers/meta-openembedded/meta-networking:
      upstream-layers/meta-openembedded/meta-python:
      meta-phosphor:
      meta-aspeed:
      meta-evb/meta-evb-aspeed/meta-evb-ast2600:

local_conf_header:
  pilotlight: |
    PACKAGE_CLASSES = "package_ipk"
