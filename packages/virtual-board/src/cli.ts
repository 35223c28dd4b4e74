import { defineCommands } from '@pilotlight/service/cli';
import sensorCommands from './sensors/cli.ts';

export default defineCommands((cli) => sensorCommands(cli));
