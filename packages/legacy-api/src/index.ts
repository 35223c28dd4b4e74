import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'legacy-api',
  summary: "Serves OpenBMC's API of 2016, below /org/openbmc",
  service: () => import('./main.ts'),
});
