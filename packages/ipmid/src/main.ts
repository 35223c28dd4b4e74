import { defineService } from '@pilotlight/service';

export default defineService({ busNames: [], start() {} });
