import { describe, expect, test } from 'vitest';
import { BootWatch } from '../src/boot-watch.ts';
import { type Config, configOf } from '../src/config.ts';
import { Timer } from '../src/timer.ts';

/** A timer and its boot watch on a clock that the test moves. */
function make(changes: Partial<Config> = {}) {
  const config = {
    ...configOf({}),
    intervalMs: 1000,
    bootTarget: 'a.target',
    ...changes,
  };
  const expiries: string[] = [];
  let now = 0;
  let alarm: { at: number; ring(): void } | undefined;

  const timer = new Timer(config, {
    clock: {
      monotonic: () => now,
      after(delayMs, ring) {
        alarm = { at: now + delayMs, ring };
        return () => {
          alarm = undefined;
        };
      },
    },
    onExpiry: ({ action }) => expiries.push(`${action} at ${now}`),
    onChange: () => boot.checkTimer(),
  });
  const boot: BootWatch = new BootWatch(config, timer);

  function pass(durationMs: number) {
    const end = now + durationMs;
    while (alarm && alarm.at <= end) {
      now = alarm.at;
      alarm.ring();
    }
    now = end;
  }
  function startHost() {
    boot.observe({ isUp: false, hasBooted: true });
    boot.observe({ isUp: true, hasBooted: false });
  }
  return { timer, boot, expiries, pass, startHost };
}

describe('the timer', () => {
  test('is reloaded by a ping, but not by enabling it again or by a new interval', () => {
    const { timer, expiries, pass } = make();
    timer.enable();
    pass(400);
    timer.enable();
    timer.adjust({ intervalMs: 2000 });
    expect(timer.remainingMs).toBe(600);

    timer.reload();
    pass(10_000);
    expect(expiries).toEqual(['HardReset at 2400']);
    expect(timer.state.enabled).toBe(false);
  });

  test('ignores pings while stopped, and raises short times to the minimum', () => {
    const { timer } = make({ minIntervalMs: 500 });
    timer.setRemaining(700);
    expect(timer.remainingMs).toBe(0);

    timer.adjust({ intervalMs: 1 });
    timer.enable();
    timer.setRemaining(1);
    expect([timer.state.intervalMs, timer.remainingMs]).toEqual([500, 500]);
  });

  test('falls back once after an expiry, and not after being disabled', () => {
    const { timer, expiries, pass } = make({
      fallback: { action: 'PowerOff', intervalMs: 300, always: false },
    });
    timer.enable();
    pass(5000);
    timer.enable();
    timer.disable();
    pass(5000);
    expect(expiries).toEqual(['HardReset at 1000', 'PowerOff at 1300']);
  });

  test('can fall back whenever it is disabled', () => {
    const { timer, expiries, pass } = make({
      fallback: { action: 'PowerOff', intervalMs: 300, always: true },
    });
    timer.disable();
    pass(200);
    timer.reload();
    pass(700);
    expect(expiries).toEqual(['PowerOff at 500', 'PowerOff at 800']);
  });
});

describe('a boot', () => {
  test('earns a full interval with each sign of life', () => {
    const { boot, expiries, pass, startHost } = make();
    startHost();
    pass(900);
    boot.hear();
    pass(5000);
    expect(expiries).toEqual(['HardReset at 1900']);
  });

  test.each([
    ['ends', { isUp: true, hasBooted: true }],
    ['is powered off', { isUp: false, hasBooted: true }],
  ])('is no longer timed once it %s', (_, report) => {
    const { timer, boot, startHost } = make();
    startHost();
    expect(timer.state.enabled).toBe(true);
    boot.observe(report);
    expect(timer.state).toMatchObject({ enabled: false, initialized: false });
  });

  test('is not timed if the host was found running, or there is no target', () => {
    const found = make();
    found.boot.observe({ isUp: true, hasBooted: false });
    const untimed = make({ bootTarget: undefined });
    untimed.startHost();
    expect([found.timer.state.enabled, untimed.timer.state.enabled]).toEqual([false, false]);
  });

  test("leaves a countdown that the host has set alone, and the next boot is the BMC's again", () => {
    const { timer, boot, expiries, pass, startHost } = make();
    startHost();
    timer.adjust({ action: 'PowerCycle', actionChosen: true, intervalMs: 50 });
    timer.reload();
    boot.observe({ isUp: true, hasBooted: true });
    pass(100);

    startHost();
    pass(5000);
    expect(expiries).toEqual(['PowerCycle at 50', 'HardReset at 1100']);
  });

  test("has the interval that an operator set after the last host's own", () => {
    const { timer, boot, expiries, pass, startHost } = make();
    startHost();
    timer.adjust({ action: 'None', actionChosen: true, intervalMs: 50 });
    boot.observe({ isUp: false, hasBooted: true });

    timer.adjust({ intervalMs: 300 });
    startHost();
    pass(5000);
    expect(expiries).toEqual(['HardReset at 300']);
  });
});
