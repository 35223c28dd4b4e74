export type { Backend } from './backend.ts';
export { GpioOptions, Line } from './config.ts';
export { Gpio, type Input, openGpio } from './gpio.ts';
