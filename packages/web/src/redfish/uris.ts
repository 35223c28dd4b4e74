// Clients such as bmclib know a fixed list of ids, and these three are on it.

export const ROOT = '/redfish/v1';

export const SYSTEMS = `${ROOT}/Systems`;
export const SYSTEM = `${SYSTEMS}/system`;
export const CHASSIS_COLLECTION = `${ROOT}/Chassis`;
export const CHASSIS = `${CHASSIS_COLLECTION}/1`;
export const MANAGERS = `${ROOT}/Managers`;
export const MANAGER = `${MANAGERS}/bmc`;

export const PROCESSORS = `${SYSTEM}/Processors`;
export const MEMORY = `${SYSTEM}/Memory`;
export const STORAGE = `${SYSTEM}/Storage/1`;
export const DRIVES = `${STORAGE}/Drives`;
export const HOST_NICS = `${SYSTEM}/EthernetInterfaces`;
export const EVENT_LOG = `${SYSTEM}/LogServices/EventLog`;
export const LOG_ENTRIES = `${EVENT_LOG}/Entries`;

export const SENSORS = `${CHASSIS}/Sensors`;
export const ASSEMBLY = `${CHASSIS}/Assembly`;

export const BMC_NICS = `${MANAGER}/EthernetInterfaces`;
export const NETWORK_PROTOCOL = `${MANAGER}/NetworkProtocol`;
export const CERTIFICATES = `${NETWORK_PROTOCOL}/HTTPS/Certificates`;

export const SESSION_SERVICE = `${ROOT}/SessionService`;
export const SESSIONS = `${SESSION_SERVICE}/Sessions`;
export const ACCOUNT_SERVICE = `${ROOT}/AccountService`;
export const ACCOUNTS = `${ACCOUNT_SERVICE}/Accounts`;
export const ROLE_COLLECTION = `${ACCOUNT_SERVICE}/Roles`;
export const UPDATE_SERVICE = `${ROOT}/UpdateService`;
export const FIRMWARE = `${UPDATE_SERVICE}/FirmwareInventory`;
export const TASK_SERVICE = `${ROOT}/TaskService`;
export const TASKS = `${TASK_SERVICE}/Tasks`;
export const EVENT_SERVICE = `${ROOT}/EventService`;
export const CERTIFICATE_SERVICE = `${ROOT}/CertificateService`;
export const REGISTRIES = `${ROOT}/Registries`;

export const cdDriveOf = (owner: string): string => `${owner}/VirtualMedia/CD`;
