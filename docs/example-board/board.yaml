# A one-socket server with an AST2600, to copy and adapt. No such board has been built.

gpio:
  backend: libgpiod

# The names are those of gpio-line-names in the device tree, as gpioinfo lists them.
power:
  lines:
    powerGood: power-chassis-good
    powerEnable: power-chassis-control
    hostButton: { name: host-power-button, activeLow: true }
    hostReset: { name: host-reset, activeLow: true }
    hostFault: { name: host-caterr, activeLow: true }
    powerButton: { name: power-button, activeLow: true }
    resetButton: { name: reset-button, activeLow: true }

# A part that is plugged in ties its line to ground. These are on an expander with no interrupt.
presence:
  system/chassis/powersupply0: { name: presence-ps0, activeLow: true }
  system/chassis/fan0: { name: presence-fan0, activeLow: true }

# The KCS channel that the host finds at port 0xca2.
hostBridge:
  link: kcs
  device: /dev/ipmi-kcs3

console:
  device: /dev/ttyS2

network:
  interfaces: [eth0]
