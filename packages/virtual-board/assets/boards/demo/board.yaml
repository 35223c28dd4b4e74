# The demo board: a two-socket server that exists only in software.

gpio:
  backend: socket

power:
  lines:
    powerGood: power-chassis-good
    powerEnable: power-chassis-control
    hostButton: { name: host-power-button, activeLow: true }
    hostReset: { name: host-reset, activeLow: true }
    hostNmi: host-nmi
    hostFault: { name: host-fault, activeLow: true }
    powerButton: { name: power-button, activeLow: true }
    resetButton: { name: reset-button, activeLow: true }
  # Shorter than a real server's: nothing here has to drain or spin down.
  softOffTimeoutMs: 30000
  cycleOffMs: 500
  pulseMs: 50

# The host's CD drive. Without this section a board has none.
virtualMedia:
  maxImageMiB: 16384
