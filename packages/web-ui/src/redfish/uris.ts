export const ROOT = '/redfish/v1';
export const SYSTEM = `${ROOT}/Systems/system`;
export const CHASSIS = `${ROOT}/Chassis/1`;
export const MANAGER = `${ROOT}/Managers/bmc`;

export const SENSORS = `${CHASSIS}/Sensors`;
export const EVENT_LOG = `${SYSTEM}/LogServices/EventLog`;
export const UPDATE_SERVICE = `${ROOT}/UpdateService`;
export const ACCOUNT_SERVICE = `${ROOT}/AccountService`;
export const ACCOUNTS = `${ACCOUNT_SERVICE}/Accounts`;
export const SESSIONS = `${ROOT}/SessionService/Sessions`;
export const EVENT_STREAM = `${ROOT}/EventService/SSE?OEM-Pilotlight-readings`;
