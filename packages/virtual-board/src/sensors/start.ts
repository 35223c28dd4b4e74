import type { ServiceContext } from '@pilotlight/service';
import type { Rails } from '../rails.ts';

export async function startSensors(_context: ServiceContext, _rails: Rails): Promise<void> {}
