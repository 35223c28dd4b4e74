# The demo board's parts. docs/inventory.md explains the keys.

system:
  kind: System
  PrettyName: Pilotlight demo server
  Manufacturer: Pilotlight
  Model: Demo 2S
  PartNumber: PL-2S-100
  SerialNumber: PLS0000001
  Version: A1
  AssetTag: ""
  Names: [org.pilotlight.Hardware.Chassis.Model.Demo]
  fru: { id: 0, chassis: system/chassis, board: system/chassis/motherboard, product: system }

system/chassis:
  kind: Chassis
  PrettyName: Chassis
  Type: RackMount
  Manufacturer: Pilotlight
  Model: Demo 2U
  PartNumber: PL-CH-200
  SerialNumber: PLC0000001

system/chassis/motherboard:
  kind: Motherboard
  PrettyName: Motherboard
  Manufacturer: Pilotlight
  Model: Demo 2S Motherboard
  PartNumber: PL-MB-300
  SerialNumber: PLM0000001
  BuildDate: "2025-03-04T09:30:00Z"
  Version: B2
  FieldReplaceable: true

system/chassis/motherboard/bmc:
  kind: Bmc
  PrettyName: Management controller
  Manufacturer: Pilotlight
  Model: Virtual BMC

system/chassis/motherboard/cpu0: &cpu
  kind: Cpu
  Manufacturer: Pilotlight
  Model: Demo 16-core processor
  PartNumber: PL-CPU-16
  Version: C0
  Family: Demo
  Architecture: X86_64
  MaxSpeedInMhz: 3200
  CoreCount: 16
  ThreadCount: 32
  Characteristics: [Capable64bit, MultiCore, HardwareThread]
  FieldReplaceable: true
  PrettyName: Processor 0
  Socket: CPU0
  SerialNumber: PLP0000001
  presence: { file: /sys/class/gpio/gpio600/value }

system/chassis/motherboard/cpu1:
  <<: *cpu
  PrettyName: Processor 1
  Socket: CPU1
  SerialNumber: PLP0000002
  presence: { file: /sys/class/gpio/gpio601/value }

system/chassis/motherboard/dimm0: &dimm
  kind: Dimm
  Manufacturer: Pilotlight
  Model: 32 GiB DDR5 RDIMM
  PartNumber: PL-DIMM-32
  MemorySizeInKB: 33554432
  MemoryType: DDR5
  FormFactor: RDIMM
  ECC: MultiBitECC
  MemoryDataWidth: 64
  MemoryTotalWidth: 80
  MaxMemorySpeedInMhz: 4800
  MemoryConfiguredSpeedInMhz: 4800
  FieldReplaceable: true
  PrettyName: DIMM 0
  MemoryDeviceLocator: CPU0_DIMM_A
  SerialNumber: PLD0000001
  presence: { file: /sys/class/gpio/gpio602/value }

system/chassis/motherboard/dimm1:
  <<: *dimm
  PrettyName: DIMM 1
  MemoryDeviceLocator: CPU0_DIMM_B
  SerialNumber: PLD0000002
  presence: { file: /sys/class/gpio/gpio603/value }

system/chassis/motherboard/dimm2:
  <<: *dimm
  PrettyName: DIMM 2
  MemoryDeviceLocator: CPU0_DIMM_C
  SerialNumber: PLD0000003
  presence: { file: /sys/class/gpio/gpio604/value }

system/chassis/motherboard/dimm3:
  <<: *dimm
  PrettyName: DIMM 3
  MemoryDeviceLocator: CPU0_DIMM_D
  SerialNumber: PLD0000004
  presence: { file: /sys/class/gpio/gpio605/value }

system/chassis/motherboard/dimm4:
  <<: *dimm
  PrettyName: DIMM 4
  MemoryDeviceLocator: CPU1_DIMM_A
  SerialNumber: PLD0000005
  presence: { file: /sys/class/gpio/gpio606/value }

system/chassis/motherboard/dimm5:
  <<: *dimm
  PrettyName: DIMM 5
  MemoryDeviceLocator: CPU1_DIMM_B
  SerialNumber: PLD0000006
  presence: { file: /sys/class/gpio/gpio607/value }

system/chassis/motherboard/dimm6:
  <<: *dimm
  PrettyName: DIMM 6
  MemoryDeviceLocator: CPU1_DIMM_C
  SerialNumber: PLD0000007
  presence: { file: /sys/class/gpio/gpio608/value }

system/chassis/motherboard/dimm7:
  <<: *dimm
  PrettyName: DIMM 7
  MemoryDeviceLocator: CPU1_DIMM_D
  SerialNumber: PLD0000008
  presence: { file: /sys/class/gpio/gpio609/value }

system/chassis/motherboard/nic0:
  kind: Board
  Manufacturer: Pilotlight
  Model: Dual-port 25 GbE adapter
  PartNumber: PL-NIC-25
  FieldReplaceable: true
  PrettyName: Network adapter
  SerialNumber: PLN0000001
  fru: { id: 3 }
  presence: { file: /sys/class/gpio/gpio610/value }

system/chassis/motherboard/nic0/port0:
  kind: NetworkInterface
  PrettyName: Network port 0
  MACAddress: "02:50:4c:00:01:00"

system/chassis/motherboard/nic0/port1:
  kind: NetworkInterface
  PrettyName: Network port 1
  MACAddress: "02:50:4c:00:01:01"

system/chassis/drive0: &drive
  kind: Drive
  Manufacturer: Pilotlight
  Model: 960 GB NVMe SSD
  PartNumber: PL-SSD-960
  Capacity: 960197124096
  Protocol: NVMe
  Type: SSD
  FieldReplaceable: true
  HotPluggable: true
  PrettyName: Drive 0
  SerialNumber: PLH0000001
  presence: { file: /sys/class/gpio/gpio611/value }

system/chassis/drive1:
  <<: *drive
  PrettyName: Drive 1
  SerialNumber: PLH0000002
  presence: { file: /sys/class/gpio/gpio612/value }

system/chassis/fan0: &fan
  kind: Fan
  Manufacturer: Pilotlight
  Model: 60 mm fan
  PartNumber: PL-FAN-60
  FieldReplaceable: true
  HotPluggable: true
  PrettyName: Fan 0
  presence: { file: /sys/class/gpio/gpio613/value }

system/chassis/fan1:
  <<: *fan
  PrettyName: Fan 1
  presence: { file: /sys/class/gpio/gpio614/value }

system/chassis/fan2:
  <<: *fan
  PrettyName: Fan 2
  presence: { file: /sys/class/gpio/gpio615/value }

system/chassis/fan3:
  <<: *fan
  PrettyName: Fan 3
  presence: { file: /sys/class/gpio/gpio616/value }

system/chassis/fan4:
  <<: *fan
  PrettyName: Fan 4
  presence: { file: /sys/class/gpio/gpio617/value }

system/chassis/fan5:
  <<: *fan
  PrettyName: Fan 5
  presence: { file: /sys/class/gpio/gpio618/value }

system/chassis/powersupply0: &supply
  kind: PowerSupply
  Manufacturer: Pilotlight
  Model: 800 W power supply
  PartNumber: PL-PSU-800
  Version: "1.4"
  FieldReplaceable: true
  HotPluggable: true
  PrettyName: Power supply 0
  SerialNumber: PLW0000001
  fru: { id: 1 }
  presence: { file: /sys/class/gpio/gpio619/value }

system/chassis/powersupply1:
  <<: *supply
  PrettyName: Power supply 1
  SerialNumber: PLW0000002
  fru: { id: 2 }
  presence: { file: /sys/class/gpio/gpio620/value }
