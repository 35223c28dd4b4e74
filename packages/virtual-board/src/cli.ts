import { defineCommands } from '@pilotlight/service/cli';
import powerCommands from './power/cli.ts';
import sensorCommands from './sensors/cli.ts';

export default defineCommands((cli) => {
  powerCommands(cli);
  sensorCommands(cli);
});
