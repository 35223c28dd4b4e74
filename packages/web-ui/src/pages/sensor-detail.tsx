import type { VNode } from 'preact';
import { kindOf, THRESHOLD_NAMES, THRESHOLDS, toneOf, unitOf } from '../model/sensors.ts';
import { patch } from '../redfish/live.ts';
import type { Sensor } from '../redfish/types.ts';
import { Detail } from '../widgets/detail.tsx';
import { type Answers, Field, Form } from '../widgets/form.tsx';
import { Card } from '../widgets/layout.tsx';
import { Plot } from '../widgets/plot.tsx';
import { Reading } from '../widgets/readings.tsx';
import { Badge } from '../widgets/status.tsx';

function Thresholds({ sensor }: { sensor: Sensor }): VNode | null {
  const names = THRESHOLD_NAMES.filter((name) => sensor.Thresholds?.[name]);
  if (names.length === 0) return null;

  function save(answers: Answers): Promise<void> {
    const limits = names.map((name) => [
      name,
      { Reading: answers[name] ? Number(answers[name]) : null },
    ]);
    return patch(sensor['@odata.id'], { Thresholds: Object.fromEntries(limits) });
  }

  return (
    <details>
      <summary>Thresholds, in {unitOf(sensor)}</summary>
      <Form
        key={JSON.stringify(sensor.Thresholds)}
        needs="Operator"
        verb="Save thresholds"
        submit={save}
        done="The thresholds are saved."
      >
        <div class="pair">
          {names.map((name) => (
            <Field
              key={name}
              name={name}
              label={THRESHOLDS[name].label}
              type="number"
              placeholder="None"
              value={sensor.Thresholds?.[name]?.Reading ?? undefined}
            />
          ))}
        </div>
      </Form>
    </details>
  );
}

export const SensorDetail = ({ sensor }: { sensor: Sensor }): VNode => (
  <Detail>
    <Card title={sensor.Name} aside={<Badge tone={toneOf(sensor)}>{toneOf(sensor)}</Badge>}>
      <div class="headline">
        <div>
          <strong>
            <Reading sensor={sensor} />
          </strong>
          <p class="muted">{kindOf(sensor)}, as this tab has seen it</p>
        </div>
      </div>
      <Plot sensor={sensor} />
      <Thresholds sensor={sensor} />
    </Card>
  </Detail>
);
