system:
  kind: System
  Model: Example 1S
  fru: { id: 0, chassis: system/chassis, board: system/chassis/motherboard, product: system }

system/chassis: { kind: Chassis, Type: RackMount }
system/chassis/motherboard: { kind: Motherboard, Model: Example 1S Motherboard }
system/chassis/motherboard/bmc: { kind: Bmc }
system/chassis/powersupply0: { kind: PowerSupply, HotPluggable: true }
system/chassis/fan0: { kind: Fan, HotPluggable: true }
