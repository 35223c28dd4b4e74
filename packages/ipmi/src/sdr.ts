// Sensor data records (IPMI 2.0, section 43).

/** What the BMC is, in Get Device ID and in its locator: sensor, SDR, SEL, FRU and chassis device. */
export const DEVICE_SUPPORT = 0x8f;
