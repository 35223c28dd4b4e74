import { defineCommands } from '@pilotlight/service/cli';

export default defineCommands(() => undefined);
