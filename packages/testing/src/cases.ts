const USUAL_RUNS = 200;

/** For a property that needs more or fewer cases than usual. PILOTLIGHT_TEST_RUNS scales it. */
export function cases(usually: number = USUAL_RUNS): { numRuns: number } {
  const runs = Number(process.env.PILOTLIGHT_TEST_RUNS ?? USUAL_RUNS);
  return { numRuns: Math.ceil((usually * runs) / USUAL_RUNS) };
}
