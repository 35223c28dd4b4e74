import type { Infer } from '@pilotlight/bus';
import type { HostFault, HostPhase } from '@pilotlight/interfaces/virtual-host';
import type { CdDrive } from '../media/start.ts';
import type { SerialPort } from './serial-port.ts';

export type Phase = Infer<typeof HostPhase>;
export type Fault = Infer<typeof HostFault>;

/** What the board gives the computer that is fitted to it. */
export interface HostSocket {
  readonly serial: SerialPort;
  readonly drive: CdDrive;
  /** Where the BMC listens for in-band IPMI, in QEMU's protocol. */
  readonly ipmiSocket: string;
  /** The faults that are in force. */
  readonly faults: ReadonlySet<Fault>;

  /** A boot has begun, at power-on or after a reset from any source. */
  bootBegan(): void;
  bootedFrom(device: string): void;
  /** `Crashed` raises the board's fault line until the next phase. */
  entered(phase: Phase): void;
  /** A write to the POST code port. */
  postCode(code: number): void;
  /** The host has turned its own power off, or has ceased to exist. */
  poweredOff(): void;
}

export interface Processor {
  vendor: string;
  model: string;
  cores: number;
  threads: number;
}

/** What a host is really made of. */
export interface Hardware {
  processors: readonly Processor[];
  memoryBytes: number;
  diskBytes: readonly number[];
  macAddresses: readonly string[];
  /** The kind of firmware that it has until another is asked for. */
  bootType: 'Legacy' | 'EFI';
}

/** The computer that the BMC manages. The board makes one of these calls at a time. */
export interface Host {
  /** A host without this is whatever the board's inventory says. */
  readonly hardware?: Hardware;

  /** Power-good rises when this resolves, and stays low if it rejects. */
  powerOn(): Promise<void>;
  /** Power-good falls when this resolves. */
  powerOff(): Promise<void>;

  // The rest are made only while the host has power.

  /** The reset line: the host stops when it is asserted, and boots when it is released. */
  setReset(isAsserted: boolean): Promise<void>;
  /** A tap on its ACPI power button. */
  pressPowerButton(): Promise<void>;
  nmi(): Promise<void>;

  hang(): Promise<void>;
  crash(): Promise<void>;
  /** As if somebody had typed `poweroff`. */
  shutDown(): Promise<void>;
}
