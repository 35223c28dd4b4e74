import { CpuArchitecture } from '@pilotlight/interfaces/inventory';
import type { Redfish } from '../context.ts';
import { listed } from '../protocol/listed.ts';
import type { Resource } from '../protocol/resource.ts';
import { PROCESSORS } from '../uris.ts';
import { describePart } from '../views/parts.ts';

const ARCHITECTURES = {
  Unknown: {},
  X86_64: { ProcessorArchitecture: 'x86', InstructionSet: 'x86-64' },
  Arm64: { ProcessorArchitecture: 'ARM', InstructionSet: 'ARM-A64' },
  Power: { ProcessorArchitecture: 'Power', InstructionSet: 'PowerISA' },
  RiscV64: { ProcessorArchitecture: 'RISC-V', InstructionSet: 'RV64' },
};

export const processors = ({ parts, machine }: Redfish): Resource[] =>
  listed(
    { path: PROCESSORS, type: 'Processor', name: 'Processors' },
    async () => (await parts()).cpus,
    async (cpu) => {
      const { Socket, Family, MaxSpeedInMhz, CoreCount, ThreadCount } = cpu.details;
      const kind = (await machine.view('inventory')).get(cpu.path, CpuArchitecture);

      return {
        ...describePart(cpu),
        ProcessorType: 'CPU',
        Socket: Socket || undefined,
        ...(cpu.isPresent && {
          ...ARCHITECTURES[kind?.Architecture ?? 'Unknown'],
          Family: Family || undefined,
          Version: cpu.version,
          MaxSpeedMHz: MaxSpeedInMhz || undefined,
          TotalCores: CoreCount || undefined,
          TotalThreads: ThreadCount || undefined,
        }),
      };
    },
  );
