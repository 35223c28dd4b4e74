// The machine in Prometheus's text format, version 0.0.4.

import { type Mapper, unlessAbsent } from '@pilotlight/bus';
import { DeleteAll } from '@pilotlight/interfaces/common';
import { LOGGING_PATH, LogEntry, Severity } from '@pilotlight/interfaces/logging';
import { CHASSIS_PATH, Chassis, HOST_PATH, Host, HostState } from '@pilotlight/interfaces/state';
import { refuseInText } from '../http/plain-text.ts';
import { type Door, type Reply, Router } from '../http/route.ts';
import type { Machine } from '../redfish/machine.ts';
import { allSensors, type Sensor } from '../redfish/views/sensors.ts';

type Sample = [labels: Record<string, string>, value: number | boolean];

const UNITS: Record<Sensor['unit'], string> = {
  Amperes: 'current_amperes',
  AmpereHours: 'charge_ampere_hours',
  CFM: 'airflow_cfm',
  DegreesC: 'temperature_celsius',
  Hertz: 'frequency_hertz',
  Joules: 'energy_joules',
  LPM: 'flow_lpm',
  Meters: 'altitude_meters',
  Pascals: 'pressure_pascals',
  Percent: 'percent',
  PercentRH: 'humidity_percent',
  Radians: 'angle_radians',
  RPMS: 'fan_rpm',
  Volts: 'voltage_volts',
  Watts: 'power_watts',
};

const HEALTHS = ['OK', 'Warning', 'Critical'];

/** Labels are names from object paths and enumerations, so none needs escaping. */
function gauge(name: string, help: string, samples: Sample[]): string[] {
  if (samples.length === 0) return [];

  const lines = samples.map(([labels, value]) => {
    const pairs = Object.entries(labels).map(([label, text]) => `${label}="${text}"`);
    return `pilotlight_${name}${pairs.length > 0 ? `{${pairs}}` : ''} ${Number(value)}`;
  });
  return [`# HELP pilotlight_${name} ${help}`, `# TYPE pilotlight_${name} gauge`, ...lines];
}

function sensorGauges(sensors: Sensor[]): string[] {
  const labelsOf = ({ kind, name }: Sensor): Sample[0] => ({ kind, name });

  const readings = Object.entries(UNITS).flatMap(([unit, name]) => {
    const samples = sensors.flatMap((sensor): Sample[] =>
      sensor.unit === unit && sensor.reading !== null ? [[labelsOf(sensor), sensor.reading]] : [],
    );
    return gauge(`sensor_${name}`, 'A reading. A sensor without a good one is left out.', samples);
  });
  const thresholds = sensors.flatMap((sensor) =>
    Object.entries(sensor.thresholds).flatMap(([threshold, value]): Sample[] =>
      typeof value === 'number' ? [[{ ...labelsOf(sensor), threshold }, value]] : [],
    ),
  );
  const healths = sensors.map(
    (sensor): Sample => [labelsOf(sensor), HEALTHS.indexOf(sensor.status.Health ?? 'OK')],
  );

  return [
    ...readings,
    ...gauge('sensor_threshold', "A threshold, in its sensor's unit.", thresholds),
    ...gauge('sensor_health', '0 is OK, 1 a warning, 2 critical or failed.', healths),
  ];
}

export function metricsDoor(mapper: Mapper, machine: Machine): Door {
  async function handle(): Promise<Reply> {
    // A log that is away is not an empty one.
    const hasLog = await unlessAbsent(mapper.has(LOGGING_PATH, [DeleteAll]));
    await machine.catchUp();
    const [state, sensors, log] = await Promise.all([
      machine.view('state'),
      machine.view('sensors'),
      machine.view('log'),
    ]);

    const power = state.get(CHASSIS_PATH, Chassis)?.CurrentPowerState;
    const host = state.get(HOST_PATH, Host)?.CurrentHostState;
    const entries = log.entries(LogEntry).map(([, entry]) => entry);
    const counts = Severity.members.flatMap((severity) =>
      [false, true].map((resolved): Sample => {
        const found = entries.filter(
          (one) => one.Severity === severity && one.Resolved === resolved,
        );
        return [{ severity, resolved: String(resolved) }, found.length];
      }),
    );

    const isOn = power === 'On' || power === 'TransitioningToOff';
    const states = HostState.members.map((name): Sample => [{ state: name }, name === host]);
    const lines = [
      ...gauge('power_on', '1 while the chassis has power.', power ? [[{}, isOn]] : []),
      ...gauge('host_state', '1 for the state that the host is in.', host ? states : []),
      ...gauge('log_entries', 'Entries in the event log.', hasLog ? counts : []),
      ...sensorGauges(allSensors(sensors)),
    ];
    const headers = { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' };
    return { headers, body: `${lines.join('\n')}\n` };
  }

  return {
    name: 'Metrics',
    router: new Router([{ method: 'GET', path: '/metrics', role: 'ReadOnly', handle }]),
    refuse: refuseInText,
  };
}
