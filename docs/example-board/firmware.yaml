# OpenBMC's udev rule links each MTD partition into /dev/mtd by its label in the device tree.
bmc:
  # The environment is U-Boot's own, which /etc/fw_env.config locates.
  slots: { a: /dev/mtd/bmc-a, b: /dev/mtd/bmc-b }
host:
  slots: { a: /dev/mtd/host-a, b: /dev/mtd/host-b }
  environment: /dev/disk/by-partlabel/host-env
