import type { ServiceContext } from '@pilotlight/service';

export async function startFlash(_context: ServiceContext): Promise<void> {}
