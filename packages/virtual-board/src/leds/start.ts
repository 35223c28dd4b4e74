import type { ServiceContext } from '@pilotlight/service';

export async function startLeds(_context: ServiceContext): Promise<void> {}
