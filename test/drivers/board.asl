// The example board's chips, as a device tree would describe them. Debian's kernel has no simulated
// GPIO chip, so two real drivers are given plain memory for their registers.

#define PROPERTIES ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301")
#define CHILDREN ToUUID ("dbb8e3e6-5886-4ba6-8795-1319f52a966b")

DefinitionBlock ("", "SSDT", 2, "PILOT", "BOARD", 1) {
  Scope (\_SB) {
    // For pinctrl-amd. It stands for the BMC's own lines.
    Device (SOC0) {
      Name (_HID, "AMDI0030")
      Name (_CRS, ResourceTemplate () {
        Memory32Fixed (ReadWrite, 0x10000000, 0x400)
        Interrupt (ResourceConsumer, Edge, ActiveHigh, Shared) { 6 }
      })
      Name (_DSD, Package () {
        PROPERTIES,
        Package () {
          Package () { "gpio-line-names", Package () {
            "power-chassis-good", "host-caterr", "power-button", "reset-button",
            "power-chassis-control", "host-power-button", "host-reset", "",
            "led-heartbeat", "led-power", "led-identify", "led-fault"
          } }
        }
      })
    }

    // For gpio-amdpt, which has no interrupts. It stands for an expander.
    Device (EXP0) {
      Name (_HID, "AMDIF030")
      Name (_CRS, ResourceTemplate () { Memory32Fixed (ReadWrite, 0x10001000, 0x100) })
      Name (_DSD, Package () {
        PROPERTIES,
        Package () { Package () { "gpio-line-names", Package () { "presence-ps0", "presence-fan0" } } }
      })
    }

    // For leds-gpio.
    Device (LEDS) {
      Name (_HID, "PRP0001")
      Name (_CRS, ResourceTemplate () {
        GpioIo (Exclusive, PullDefault, 0, 0, IoRestrictionOutputOnly, "\\_SB.SOC0") { 8, 9, 10, 11 }
      })
      Name (_DSD, Package () {
        PROPERTIES,
        Package () { Package () { "compatible", "gpio-leds" } },
        CHILDREN,
        Package () {
          Package () { "led-0", "LED0" }, Package () { "led-1", "LED1" },
          Package () { "led-2", "LED2" }, Package () { "led-3", "LED3" }
        }
      })

      Name (LED0, Package () {
        PROPERTIES,
        Package () {
          Package () { "label", "heartbeat" },
          Package () { "gpios", Package () { ^LEDS, 0, 0, 0 } }
        }
      })
      Name (LED1, Package () {
        PROPERTIES,
        Package () {
          Package () { "label", "power" },
          Package () { "gpios", Package () { ^LEDS, 0, 1, 0 } }
        }
      })
      Name (LED2, Package () {
        PROPERTIES,
        Package () {
          Package () { "label", "identify" },
          Package () { "gpios", Package () { ^LEDS, 0, 2, 0 } }
        }
      })
      Name (LED3, Package () {
        PROPERTIES,
        Package () {
          Package () { "label", "fault" },
          Package () { "gpios", Package () { ^LEDS, 0, 3, 0 } }
        }
      })
    }
  }
}
