import { EventEmitter } from 'node:events';
import { HELPERS } from '../image/layout.ts';
import { followTool, tool } from './tools.ts';

/** The kernel's news of devices. `block` comes with the name of a drive whose medium changed. */
export class Hotplug extends EventEmitter {
  /** Rejects if the news ever stops. */
  follow(): Promise<void> {
    return followTool(['uevent', `${HELPERS}/hotplug`], '\n', (line) => {
      const [subsystem = '', changedMedium] = line.trim().split(' ');
      this.emit(subsystem, changedMedium);
    });
  }

  /** Loads the drivers of the devices that were there before anyone listened. */
  async coldplug(): Promise<void> {
    await tool(`${HELPERS}/coldplug`);
  }
}
