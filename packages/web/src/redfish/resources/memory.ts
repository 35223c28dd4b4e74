import type { Redfish } from '../context.ts';
import { listed } from '../protocol/listed.ts';
import type { Resource } from '../protocol/resource.ts';
import { MEMORY } from '../uris.ts';
import { describePart } from '../views/parts.ts';

/** The device types that Redfish has, and spells as OpenBMC does. */
const SHARED_TYPES = /^(DDR[2-5]?|HBM[23]?|LPDDR[345]_SDRAM|DDR4E_SDRAM|SDRAM|ROM|EDO|Logical)$/;

export const memory = ({ parts }: Redfish): Resource[] =>
  listed(
    { path: MEMORY, type: 'Memory', name: 'Memory' },
    async () => (await parts()).dimms,
    ({ details, ...dimm }) => ({
      ...describePart(dimm),
      DeviceLocator: details.MemoryDeviceLocator || undefined,
      ...(dimm.isPresent && {
        CapacityMiB: Math.floor(details.MemorySizeInKB / 1024) || undefined,
        MemoryDeviceType: SHARED_TYPES.test(details.MemoryType) ? details.MemoryType : undefined,
        BaseModuleType: details.FormFactor,
        DataWidthBits: details.MemoryDataWidth || undefined,
        BusWidthBits: details.MemoryTotalWidth || undefined,
        ErrorCorrection: details.ECC,
        OperatingSpeedMhz: details.MemoryConfiguredSpeedInMhz || undefined,
      }),
    }),
  );
