# Runs in the guest: loads the drivers, and does what udev and a board's device tree would.
set -e
modprobe -a virtio_net cuse gpio-amdpt leds-gpio ledtrig-timer

# The system bus is that of the BMC outside.
ip address add 10.0.2.15/24 dev eth0
ip link set eth0 up
mkdir -p /run/dbus /run/lock /dev/mtd /dev/disk/by-partlabel
ln -s /run/lock /var/lock
socat UNIX-LISTEN:/run/dbus/system_bus_socket,fork TCP:10.0.2.100:1,nodelay &

modprobe i2c-dev
modprobe i2c-stub chip_addr=0x48,0x2e
i2cset -y 0 0x48 0x00 0x8019 w # 25.5 degrees
i2cset -y 0 0x2e 0x22 0xc0     # the nominal 3.3 V
i2cset -y 0 0x2e 0x28 0x84     # a period of 900 counts at 90 kHz
i2cset -y 0 0x2e 0x29 0x03
modprobe -a lm75 adt7475
echo tmp75 0x48 >/sys/bus/i2c/devices/i2c-0/new_device
echo adt7475 0x2e >/sys/bus/i2c/devices/i2c-0/new_device

modprobe mtdram total_size=1024 erase_size=64
offset=0
for slot in bmc-a bmc-b host-a host-b; do
  mtdpart add /dev/mtd0 $slot $offset 262144
  offset=$((offset + 262144))
done
# fw_setenv refuses RAM, so the environment is on a NAND chip.
modprobe nandsim id_bytes=0x20,0x33
for device in /sys/class/mtd/mtd?; do
  ln -s "/dev/${device##*/}" "/dev/mtd/$(cut -d' ' -f1 "$device/name")"
done
printf '/dev/mtd/NAND %s 0x4000 0x4000\n' 0x0 0x4000 >/etc/fw_env.config
nandwrite --quiet /dev/mtd/NAND /u-boot.env
touch /dev/disk/by-partlabel/host-env

for port in 1 2; do perl /cuse-relay.pl /dev/vport*p$port & done
until [ -e /dev/ipmi-kcs3 ] && [ -e /dev/ipmi-bt-host ]; do sleep 0.1; done
