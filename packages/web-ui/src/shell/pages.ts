import {
  Activity,
  Boxes,
  Disc3,
  LayoutDashboard,
  Lightbulb,
  type LucideIcon,
  Microchip,
  Network,
  Power,
  ScrollText,
  SquareTerminal,
  Users,
} from 'lucide-preact';
import type { FunctionComponent } from 'preact';
import { AccountsPage } from '../pages/accounts.tsx';
import { ConsolePage } from '../pages/console.tsx';
import { EventsPage } from '../pages/events.tsx';
import { FirmwarePage } from '../pages/firmware.tsx';
import { InventoryPage } from '../pages/inventory.tsx';
import { LedsPage } from '../pages/leds.tsx';
import { MediaPage } from '../pages/media.tsx';
import { NetworkPage } from '../pages/network.tsx';
import { OverviewPage } from '../pages/overview.tsx';
import { PowerPage } from '../pages/power.tsx';
import { SensorsPage } from '../pages/sensors.tsx';

export interface Page {
  id: string;
  title: string;
  icon: LucideIcon;
  view: FunctionComponent;
}

export const SECTIONS: Record<string, Page[]> = {
  Watch: [
    { id: 'overview', title: 'Overview', icon: LayoutDashboard, view: OverviewPage },
    { id: 'sensors', title: 'Sensors', icon: Activity, view: SensorsPage },
    { id: 'events', title: 'Event log', icon: ScrollText, view: EventsPage },
    { id: 'inventory', title: 'Inventory', icon: Boxes, view: InventoryPage },
    { id: 'leds', title: 'LEDs', icon: Lightbulb, view: LedsPage },
  ],
  Operate: [
    { id: 'power', title: 'Power', icon: Power, view: PowerPage },
    { id: 'console', title: 'Serial console', icon: SquareTerminal, view: ConsolePage },
    { id: 'media', title: 'Virtual media', icon: Disc3, view: MediaPage },
  ],
  Configure: [
    { id: 'firmware', title: 'Firmware', icon: Microchip, view: FirmwarePage },
    { id: 'accounts', title: 'Accounts', icon: Users, view: AccountsPage },
    { id: 'network', title: 'Network', icon: Network, view: NetworkPage },
  ],
};

export const PAGES: Page[] = Object.values(SECTIONS).flat();
