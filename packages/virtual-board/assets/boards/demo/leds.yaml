# LED groups. The virtual board fits an LED for each name that a group uses.

bmc_booted:
  heartbeat: { Action: Blink, Period: 2000, DutyOn: 10 }

power_on:
  power: { Action: On }

enclosure_identify: &identify
  id_front: { Action: Blink, Period: 1000, DutyOn: 50 }
  id_rear: { Action: Blink, Period: 1000, DutyOn: 50 }

# The name under which Redfish servers ask for blinking.
enclosure_identify_blink: *identify

# An event that calls out a part asserts <part>_fault. The front panel shows that there is a fault,
# and the LED beside the part shows where.
chassis_fault: &front_panel
  fault_front: &lit { Action: On }

motherboard_fault: { <<: *front_panel, fault_motherboard: *lit }
cpu0_fault: { <<: *front_panel, fault_cpu0: *lit }
cpu1_fault: { <<: *front_panel, fault_cpu1: *lit }
dimm0_fault: { <<: *front_panel, fault_dimm0: *lit }
dimm1_fault: { <<: *front_panel, fault_dimm1: *lit }
dimm2_fault: { <<: *front_panel, fault_dimm2: *lit }
dimm3_fault: { <<: *front_panel, fault_dimm3: *lit }
dimm4_fault: { <<: *front_panel, fault_dimm4: *lit }
dimm5_fault: { <<: *front_panel, fault_dimm5: *lit }
dimm6_fault: { <<: *front_panel, fault_dimm6: *lit }
dimm7_fault: { <<: *front_panel, fault_dimm7: *lit }
fan0_fault: { <<: *front_panel, fault_fan0: *lit }
fan1_fault: { <<: *front_panel, fault_fan1: *lit }
fan2_fault: { <<: *front_panel, fault_fan2: *lit }
fan3_fault: { <<: *front_panel, fault_fan3: *lit }
fan4_fault: { <<: *front_panel, fault_fan4: *lit }
fan5_fault: { <<: *front_panel, fault_fan5: *lit }
powersupply0_fault: { <<: *front_panel, fault_powersupply0: *lit }
powersupply1_fault: { <<: *front_panel, fault_powersupply1: *lit }
drive0_fault: { <<: *front_panel, fault_drive0: *lit }
drive1_fault: { <<: *front_panel, fault_drive1: *lit }
nic0_fault: { <<: *front_panel, fault_nic0: *lit }

# These have no LED of their own, so the one on the part that carries them is lit.
bmc_fault: { <<: *front_panel, fault_motherboard: *lit }
port0_fault: { <<: *front_panel, fault_nic0: *lit }
port1_fault: { <<: *front_panel, fault_nic0: *lit }
