import { findShop } from '../../features/shop/index.ts';
import { type Handler, handler } from '../../features/handler.ts';
import { lockFolder } from '../../ledger/index.ts';
import { type Station, type StationOptions, openStation } from '../station.ts';
import { practiceNetwork } from './booking-system.ts';
import { provideReader } from './first-reader.ts';
import { foundWithHistory } from './history.ts';
import { joinIfGivenHub, practiceSecrets } from './joining.ts';
import { type PhoneHandlers, onScreenPhone } from './on-screen-phone.ts';
import { OnScreenReader, type PracticeHandlers as ReaderHandlers } from './on-screen-reader.ts';
import { type PayoutHandlers, practicePayouts } from './payouts.ts';
import { reachSimulator } from './simulator.ts';
import { practicePins, seatAnOwner } from './staff.ts';

export type PracticeHandlers = ReaderHandlers &
  PayoutHandlers &
  PhoneHandlers & {
    readonly 'staff.practicePins': Handler<Record<string, never>, Record<string, string>>;
  };

const TERMINAL_PATH = /^\/practice(\/terminal\/(?:v1|sdk\/\w+))$/;

export interface PracticeStation extends Station {
  /** Passes the window's Terminal JS traffic to the simulator. Null for any other request. */
  serveTerminal(request: Request): Promise<Response | null>;
}

/** The production station, with a simulator where Stripe would be. */
export async function openPractice(options: StationOptions): Promise<PracticeStation> {
  // The simulator's file is in the folder too, so a second copy must stop before touching it.
  lockFolder(options.folder)();
  const simulator = await reachSimulator(options);
  const reader = new OnScreenReader(simulator);
  let station: Station | undefined;
  const close = (): void => {
    station?.close();
    simulator.close();
  };
  try {
    station = await openStation({
      ...options,
      ports: {
        ...options.ports,
        fetch: practiceNetwork(simulator, options.ports.fetch),
        secrets: practiceSecrets(options.ports.secrets),
      },
      fixedMode: 'practice',
      stripeUrl: simulator.url,
      terminalScriptUrl: '/practice/terminal/v1',
      handlers: {
        ...options.handlers,
        ...reader.handlers,
        ...onScreenPhone(simulator),
        ...practicePayouts(simulator),
        'staff.practicePins': handler('unattended', {}, () =>
          station ? practicePins(station.context.db) : {},
        ),
      },
    });
    const { context } = station;
    if (!findShop(context.db)) await joinIfGivenHub(context);
    if (!findShop(context.db)) await foundWithHistory(station);
    seatAnOwner(context);
    reader.follow(context);
    provideReader(context);
  } catch (error) {
    close();
    throw error;
  }

  async function serveTerminal(request: Request): Promise<Response | null> {
    const path = TERMINAL_PATH.exec(new URL(request.url).pathname)?.[1];
    if (path === undefined) return null;
    try {
      const body = request.method === 'POST' ? await request.text() : undefined;
      const answer = await simulator.send(path, body, request.signal);
      const headers = {
        'content-type': answer.headers.get('content-type') ?? '',
        'cache-control': 'no-store',
      };
      return new Response(await answer.text(), { status: answer.status, headers });
    } catch {
      return new Response(null, { status: 504 });
    }
  }

  return { ...station, close, serveTerminal };
}
