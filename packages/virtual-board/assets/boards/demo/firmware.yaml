# Each flash has two slots, and an environment that says what they hold and which one boots.
bmc:
  slots: { a: /dev/flash/bmc-a, b: /dev/flash/bmc-b }
  environment: /dev/flash/bmc-env
host:
  slots: { a: /dev/flash/host-a, b: /dev/flash/host-b }
  environment: /dev/flash/host-env

# How the virtual board leaves the factory.
simulation:
  machine: demo
  bmcVersion: v1.0
  hostVersion: v1.0
