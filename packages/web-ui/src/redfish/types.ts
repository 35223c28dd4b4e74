// The properties that the console uses, of the resources that it reads.

export type Health = 'OK' | 'Warning' | 'Critical';

export const ROLES = ['ReadOnly', 'Operator', 'Administrator'] as const;
export type Role = (typeof ROLES)[number];

export interface Link {
  '@odata.id': string;
}

export interface Member extends Link {
  Id: string;
  Name: string;
}

interface Status {
  State: string;
  Health?: Health;
}

interface Oem<T> {
  Pilotlight: T;
}

export interface Message {
  MessageId: string;
  Message: string;
  MessageArgs: string[];
  Resolution?: string;
}

export interface EventRecord extends Message {
  OriginOfCondition?: Link;
}

export interface System extends Member {
  PowerState: 'On' | 'Off' | 'PoweringOn' | 'PoweringOff';
  Status: Status;
  BootProgress?: { LastState: string; OemLastState?: string };
  Manufacturer?: string;
  Model?: string;
  SerialNumber?: string;
  BiosVersion?: string;
  ProcessorSummary: { Count: number; CoreCount: number };
  MemorySummary: { TotalSystemMemoryGiB: number };
  PowerRestorePolicy?: string;
  Boot: {
    BootSourceOverrideTarget?: string;
    BootSourceOverrideEnabled?: string;
    BootSourceOverrideMode?: string;
    AutomaticRetryConfig?: string;
  };
  Actions: { '#ComputerSystem.Reset': { 'ResetType@Redfish.AllowableValues': string[] } };
}

export interface Led {
  Name: string;
  State: 'Off' | 'On' | 'Blink';
  Color: string;
  PeriodMilliseconds?: number;
  DutyOnPercent?: number;
}

export interface Chassis extends Member {
  LocationIndicatorActive?: boolean;
  Oem: Oem<{ Leds: Led[]; LedGroups: { Name: string; Asserted: boolean }[] }>;
}

export interface Manager extends Member {
  Status: Status;
  FirmwareVersion: string;
  LastResetTime?: string;
}

export type ThresholdName = `${'Lower' | 'Upper'}${'Caution' | 'Critical'}`;

export interface Sensor extends Member {
  Reading: number | null;
  ReadingType?: string;
  ReadingUnits?: string;
  ReadingRangeMax?: number;
  Status: Status;
  Thresholds?: Partial<Record<ThresholdName, { Reading: number | null }>>;
}

export interface LogEntry extends Member, Message {
  Created: string;
  Severity: Health;
  Resolved: boolean;
  Links?: { OriginOfCondition: Link };
  Oem: Oem<{ Event: string; Level: string; AdditionalData: string[]; Callouts: string[] }>;
}

export interface Part {
  Name: string;
  Producer?: string;
  Model?: string;
  PartNumber?: string;
  SerialNumber?: string;
  Version?: string;
  Status: Status;
  Oem: Oem<{ Path: string }>;
}

export interface Drive extends Member {
  Image: string | null;
  ImageName: string | null;
  Inserted: boolean;
  VerifyCertificate: boolean;
  Status: Status;
  Oem: Oem<{ SizeBytes: number; TransferredBytes: number; LastError: string | null }>;
}

export interface Image extends Member {
  Version: string;
  Oem: Oem<{
    Purpose: string;
    Running: boolean;
    Activation: string | null;
    Priority?: number;
    ProgressPercent?: number;
    FailureReason?: string;
  }>;
}

export interface UpdateService {
  MaxImageSizeBytes: number;
  HttpPushUri: string;
  HttpPushUriOptions?: { HttpPushUriApplyTime: { ApplyTime: string } };
}

export interface Task extends Member {
  TaskState: 'Running' | 'Completed' | 'Exception';
  PercentComplete: number;
  Messages: Message[];
}

export interface Account extends Member {
  UserName: string;
  RoleId: string;
  Enabled: boolean;
  Locked: boolean;
  AccountTypes: string[];
}

export interface Ipv4Address {
  Address: string;
  SubnetMask: string;
  Gateway: string | null;
}

export interface Ipv6Address {
  Address: string;
  PrefixLength: number;
}

export interface Nic extends Member {
  LinkStatus: string;
  SpeedMbps: number | null;
  MTUSize: number;
  MACAddress?: string;
  DHCPv4: { DHCPEnabled: boolean };
  DHCPv6: { OperatingMode: string };
  IPv4Addresses: Ipv4Address[];
  IPv4StaticAddresses: Ipv4Address[];
  IPv6Addresses: Ipv6Address[];
  IPv6StaticAddresses: Ipv6Address[];
  IPv6StaticDefaultGateways: { Address: string }[];
  NameServers: string[];
  StaticNameServers: string[];
}

export interface Protocols extends Member {
  HostName?: string;
  IPMI?: { ProtocolEnabled: boolean; Port: number };
  NTP?: { NTPServers: string[] };
}
