/** The version of each DMTF schema that a resource here follows. */
export const SCHEMA_VERSIONS = {
  AccountService: 'v1_15_0',
  ActionInfo: 'v1_4_0',
  Assembly: 'v1_5_0',
  Certificate: 'v1_8_0',
  CertificateLocations: 'v1_0_4',
  CertificateService: 'v1_0_5',
  Chassis: 'v1_25_0',
  ComputerSystem: 'v1_22_0',
  Drive: 'v1_17_0',
  EthernetInterface: 'v1_12_0',
  Event: 'v1_9_0',
  EventDestination: 'v1_14_0',
  EventService: 'v1_10_0',
  LogEntry: 'v1_16_0',
  LogService: 'v1_5_0',
  Manager: 'v1_19_0',
  ManagerAccount: 'v1_12_0',
  ManagerNetworkProtocol: 'v1_10_0',
  Memory: 'v1_19_0',
  Message: 'v1_2_0',
  MessageRegistry: 'v1_6_0',
  MessageRegistryFile: 'v1_1_3',
  NetworkAdapter: 'v1_9_0',
  NetworkInterface: 'v1_2_1',
  Power: 'v1_7_1',
  Processor: 'v1_19_0',
  Role: 'v1_3_1',
  Sensor: 'v1_8_0',
  ServiceRoot: 'v1_17_0',
  Session: 'v1_7_0',
  SessionService: 'v1_1_8',
  Settings: 'v1_3_5',
  SimpleStorage: 'v1_3_1',
  SoftwareInventory: 'v1_10_0',
  Storage: 'v1_15_0',
  StorageController: 'v1_7_0',
  Task: 'v1_7_0',
  TaskService: 'v1_2_0',
  Thermal: 'v1_7_1',
  UpdateService: 'v1_12_0',
  VirtualMedia: 'v1_6_0',
  Volume: 'v1_9_0',
} as const;

export type Schema = keyof typeof SCHEMA_VERSIONS;

/** A collection's schema has no version. */
export type ResourceType = Schema | `${Schema}Collection`;

export const isCollection = (type: ResourceType): boolean => type.endsWith('Collection');

export function namespaceOf(type: ResourceType): string {
  return isCollection(type) ? type : `${type}.${SCHEMA_VERSIONS[type as Schema]}`;
}

export const odataType = (type: ResourceType): string => `#${namespaceOf(type)}.${type}`;

export const PUBLISHED_SCHEMAS = 'http://redfish.dmtf.org/schemas/v1';

/** An `Oem` property with one of the types in `Pilotlight_v1.xml`. */
export const oem = (type: string, properties: object): object => ({
  Pilotlight: { '@odata.type': `#Pilotlight.v1_0_0.${type}`, ...properties },
});
