# The LEDs are named as in /sys/class/leds.
bmc_booted:
  heartbeat: { Action: On }
power_on:
  power: { Action: On }
enclosure_identify:
  identify: { Action: Blink, Period: 1000, DutyOn: 25 }
fan0_fault:
  fault: { Action: On }
powersupply0_fault:
  fault: { Action: On }
