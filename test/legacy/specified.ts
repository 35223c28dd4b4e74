// The interfaces as OpenBMC specified them in 2016, in a notation that owes nothing to our
// declarations. A method is `name(in)out`; a property's type is `?` where none was specified.

const SENSOR = '/org/openbmc/sensors/temperature/ambient';

export const SPECIFIED = {
  HostIpmi: {
    path: '/org/openbmc/HostIpmi/1',
    methods: 'sendMessage(yyyyyay)x setAttention()x',
    signals: 'ReceivedMessage(yyyyay)',
  },
  HostServices: { path: '/org/openbmc/HostServices', methods: 'SoftPowerOff()x' },
  InventoryItem: {
    path: '/org/openbmc/inventory/system/chassis/motherboard/cpu0',
    methods: 'setPresent(s) setFault(s) update(a{sv})',
    properties: 'is_fru:b fru_type:s present:s fault:s',
  },
  NetworkManager: {
    path: '/org/openbmc/NetworkManager/Interface',
    methods: `GetAddressType(s)s GetHwAddress(s)s SetAddress4(ssss)x EnableDHCP(s)x
      SetHwAddress(ss)i GetAddress4(s)iyss`,
  },
  Sensors: { path: '/org/openbmc/sensors', methods: 'register(ss) delete(s)' },
  HwmonSensor: {
    path: SENSOR,
    methods: 'setByPoll(v)(bv)',
    properties: 'scale:? offset:? filename:?',
  },
  SensorThresholds: {
    path: SENSOR,
    methods: 'resetThresholdState()',
    signals: 'Emergency()',
    properties: `thresholds_enabled:? emergency_enabled:? warning_upper:? warning_lower:?
      critical_upper:? critical_lower:? threshold_state:? worst_threshold_state:?`,
  },
  SensorValue: { path: SENSOR, methods: 'setValue(v) getValue()v', properties: 'units:s error:?' },
  Button: {
    path: '/org/openbmc/buttons/power0',
    methods: 'isOn()b simPress() simLongPress()',
    signals: 'Released() Pressed() PressedLong()',
    properties: 'state:b',
  },
  'control.Bmc': { path: '/org/openbmc/control/bmc0', methods: 'warmReset()' },
  'managers.Download': {
    path: '/org/openbmc/managers/Download',
    signals: 'DownloadComplete(ss) DownloadError(s)',
  },
  'control.BmcFlash': {
    path: '/org/openbmc/control/flash/bmc',
    methods: 'updateViaTftp(ss) update(s) PrepareForUpdate() Abort() Apply() GetUpdateProgress()s',
    signals: 'TftpDownload(ss)',
    properties: `status:s filename:s preserve_network_settings:b restore_application_defaults:b
      update_kernel_and_apps:b clear_persistent_files:b auto_apply:b`,
  },
  'control.Chassis': {
    path: '/org/openbmc/control/chassis0',
    methods:
      'setIdentity() clearIdentity() powerOn() powerOff() softPowerOff() reboot() softReboot()',
    properties: 'uuid:s',
  },
  Flash: {
    path: '/org/openbmc/control/flash/bios',
    methods: 'update(s) error(s) done() init() updateViaTftp(ss)',
    signals: 'Updated() Download(ss)',
    properties: 'filename:s flasher_path:s flasher_name:s flasher_instance:s status:s',
  },
  SharedResource: {
    path: '/org/openbmc/control/flash/bios',
    methods: 'lock(s) unlock() isLocked()bs',
    properties: 'lock:b name:s',
  },
  'control.Host': {
    path: '/org/openbmc/control/host0',
    methods: 'boot() shutdown() reboot()',
    signals: 'Booted()',
    properties: 'debug_mode:i flash_side:s',
  },
  'control.Power': {
    path: '/org/openbmc/control/power0',
    methods: 'setPowerState(i) getPowerState()i',
    signals: 'PowerGood() PowerLost()',
    properties: 'pgood:i state:i pgood_timeout:i',
  },
  Led: {
    path: '/org/openbmc/control/led/id_front',
    methods: 'setOn() SetOff() setBlinkSlow() setBlinkFast()',
    properties: 'color:i function:s state:s',
  },
  'objectmapper.ObjectMapper': {
    path: '/org/openbmc/objectmapper/objectmapper',
    methods: `GetObject(s)a{sas} GetAncestors(s)a{sa{sas}} GetSubTree(si)a{sa{sas}}
      GetSubTreePaths(si)as`,
  },
  recordlog: { path: '/org/openbmc/records/events', methods: 'acceptHostMessage(sssay)q clear()q' },
  record: {
    path: '/org/openbmc/records/events/1',
    properties: 'message:s severity:s reported_by:s time:s debug_data:ay',
  },
  'Object.Delete': { path: '/org/openbmc/records/events/1', methods: 'delete()' },
  Associations: { path: '/xyz/openbmc_project/logging/entry/1', properties: 'associations:a(sss)' },
  Association: { path: '/xyz/openbmc_project/logging/entry/1/callout', properties: 'endpoints:as' },
  'settings.Host': { path: '/org/openbmc/settings/host0', properties: 'boot_flags:s' },
  Watchdog: {
    path: '/org/openbmc/watchdog/host0',
    methods: 'start() poke() stop() set(i)',
    signals: 'WatchdogError()',
  },
};
