// What each of upstream's targets stands for. Every request, from whatever source, is one of these.

export const STEPS = ['start', 'halt', 'cut', 'rest', 'reset', 'quiesce', 'tidy'] as const;

export type Step = (typeof STEPS)[number];

export const PLANS = {
  'host-start': ['start'],
  'host-startmin': ['start'],
  'host-shutdown': ['halt', 'cut'],
  'host-stop': ['halt', 'cut'],
  'host-reboot': ['halt', 'cut', 'rest', 'start'],
  'host-warm-reboot': ['halt', 'reset'],
  'host-force-warm-reboot': ['reset'],
  'host-quiesce': ['quiesce'],
  'host-timeout': ['quiesce'],
  'host-crash': ['quiesce'],
  'chassis-poweron': ['start'],
  'chassis-poweroff': ['cut'],
  'chassis-hard-poweroff': ['cut'],
  'chassis-powercycle': ['cut', 'rest', 'start'],
} as const satisfies Record<string, readonly Step[]>;

export type Target = keyof typeof PLANS;

export const TARGETS = Object.keys(PLANS) as Target[];

/** The targets that each part of the sequence reaches, in order, after that of the request. */
export const HOOKS = {
  beforePowerOn: ['power-start-pre', 'chassis-poweron'],
  afterPowerOn: ['power-on'],
  beforeHostStart: ['host-start-pre', 'host-startmin'],
  afterHostStart: ['host-started'],
  beforeHostStop: ['host-stop-pre', 'host-stop'],
  beforePowerOff: ['power-stop-pre', 'chassis-poweroff'],
  afterPowerOff: ['host-stopped', 'power-off'],
  foundRunning: ['host-reset-running'],
  quiesced: ['host-quiesce'],
} as const;

export type Hook = Target | (typeof HOOKS)[keyof typeof HOOKS][number];

export const unitOf = (hook: Hook): string => `obmc-${hook}@0.target`;

export const endsOff = (target: Target): boolean => PLANS[target].at(-1) === 'cut';

export const boots = (target: Target): boolean =>
  PLANS[target].some((step) => step === 'start' || step === 'reset');
