# What the virtual board's sensors read with the host off and on. docs/sensors.md explains the keys.

sensors:
  temperature/ambient: { off: 22.5, on: 23 }
  temperature/exhaust: { off: 23, on: 36, cooled: true }
  temperature/motherboard: { off: 26, on: 38, cooled: true }
  temperature/pcie: { off: 28.187, on: 43, cooled: true }
  temperature/cpu0: { off: 24, on: 56, cooled: true }
  temperature/dimm0: { off: 24, on: 41, cooled: true }
  voltage/cpu0_vcore: { off: 0, on: 1.05 }
  power/cpu0_power: { off: 0, on: 92 }
  temperature/cpu1: { off: 24, on: 54, cooled: true }
  temperature/dimm4: { off: 24, on: 42, cooled: true }
  voltage/cpu1_vcore: { off: 0, on: 1.05 }
  power/cpu1_power: { off: 0, on: 88 }
  voltage/p12v: { off: 0, on: 12.08 }
  voltage/p5v: { off: 0, on: 5.02 }
  voltage/p3v3: { off: 0, on: 3.31 }
  voltage/p3v3_aux: { off: 3.3 }
  voltage/vbat: { off: 3.06 }
  fan_tach/fan0: { off: 0, on: 7200 }
  fan_tach/fan1: { off: 0, on: 7260 }
  fan_tach/fan2: { off: 0, on: 7140 }
  fan_tach/fan3: { off: 0, on: 7200 }
  fan_tach/fan4: { off: 0, on: 7320 }
  fan_tach/fan5: { off: 0, on: 7080 }
  power/total_power: { off: 12, on: 284 }
  temperature/psu0: { off: 27, on: 39, cooled: true }
  voltage/psu0_vin: { off: 230 }
  current/psu0_iout: { off: 0.5, on: 11.8 }
  power/psu0_input: { off: 8, on: 152 }
  temperature/psu1: { off: 27, on: 40, cooled: true }
  voltage/psu1_vin: { off: 230 }
  current/psu1_iout: { off: 0.5, on: 11.8 }
  power/psu1_input: { off: 8, on: 152 }
