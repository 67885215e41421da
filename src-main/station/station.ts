import { setMaxListeners } from 'node:events';
import { MINUTE_MS } from '../base/clock.ts';
import type { Log } from '../base/log.ts';
import { Refusal } from '../base/refusal.ts';
import { startRoutine } from '../base/routine.ts';
import type { Context } from '../features/feature.ts';
import type { Handlers } from '../features/handler.ts';
import type { Permission } from '../features/permissions.ts';
import type { Ports } from '../features/ports.ts';
import type { Gate } from '../features/staff/index.ts';
import { Ledger, Outbox, explainUnreadable, ledgerPath, lockFolder } from '../ledger/index.ts';
import { copyApart } from './copy-apart.ts';
import { type Answer, dispatch } from './dispatch.ts';
import { type StationContext, features, schema } from './features.ts';
import { openLog } from './log-file.ts';
import { Topics } from './topics.ts';

const TERMINAL_SCRIPT_URL = 'https://js.stripe.com/terminal/v1';

/** A message to the windows. On `changed` it lists topics, each the first part of some calls' names. */
export interface Push {
  readonly channel: string;
  readonly message: unknown;
}

export interface StationOptions {
  readonly folder: string;
  readonly ports: Ports;
  readonly fixedMode?: Context['fixedMode'];
  readonly hubAddress?: string;
  readonly stripeUrl?: string;
  readonly terminalScriptUrl?: string;
  /** True unless set: a station opened for one short task has no use for a schedule. */
  readonly schedulesBackups?: boolean;
  /** True unless set. */
  readonly syncsByItself?: boolean;
  /** Calls that belong to whoever opened the station, under the same checks as its own. */
  readonly handlers?: Handlers;
  onPush(push: Push): void;
}

export interface Station {
  readonly context: StationContext;
  readonly handlers: Handlers;
  call(name: unknown, input: unknown): Promise<Answer>;
  /** Stops at once, as a crash would: whatever is under way is finished at the next opening. */
  close(): void;
}

/** Opens the shop in a folder, as its one writer. */
export async function openStation(options: StationOptions): Promise<Station> {
  const unlock = lockFolder(options.folder);
  const closer = new AbortController();
  setMaxListeners(0, closer.signal);
  let base: Context | undefined;
  let gate: Gate | undefined;

  function close(): void {
    if (closer.signal.aborted) return;
    closer.abort();
    base?.ledger.close();
    unlock();
  }

  try {
    base = baseContext(options, closer.signal, () => gate);
    const { context, handlers: own } = await features.start(base);
    gate = context.gate;
    const handlers = { ...own, ...options.handlers };
    const { log, outbox } = context;
    context.onChanged('outbox', () => outbox.pump());
    outbox.pump();
    log.info('station opened');
    const admit = (permission: Permission): void => {
      if (closer.signal.aborted)
        throw new Refusal('closed', 'The shop is closing or reopening. Try again.');
      context.gate.admit(permission);
    };
    const carryOut = context.gate.carryOut.bind(context.gate);
    return {
      context,
      handlers,
      close,
      call: (name, input) => dispatch({ handlers, log, admit, carryOut }, name, input),
    };
  } catch (error) {
    close();
    throw explainUnreadable(error, ledgerPath(options.folder));
  }
}

/** `gate` answers nothing until the features have started. */
function baseContext(
  options: StationOptions,
  closing: AbortSignal,
  gate: () => Gate | undefined,
): Context {
  const { folder, ports } = options;
  const file = openLog(folder, ports.clock);
  // Work cut short by closing fails on the closed database, which is no news.
  const log: Log = {
    ...file,
    error(...entry) {
      if (!closing.aborted) file.error(...entry);
    },
  };
  const send = (channel: string, message: unknown): void => options.onPush({ channel, message });
  const topics = new Topics(closing, log, (names) => send('changed', names));
  const changed = (...names: string[]): void => topics.changed(names);
  const ledger = new Ledger({
    ...ports,
    folder,
    schema,
    currentStaff: () => gate()?.operator?.id ?? null,
    onChanged: (names) => changed(...names),
  });
  return {
    folder,
    ports,
    log,
    ledger,
    db: ledger.db,
    outbox: new Outbox({ ...ports, ledger, log, closing, onChanged: () => changed('outbox') }),
    fixedMode: options.fixedMode ?? null,
    hubAddress: options.hubAddress ?? null,
    syncsByItself: options.syncsByItself ?? true,
    stripeUrl: options.stripeUrl,
    terminalScriptUrl: options.terminalScriptUrl ?? TERMINAL_SCRIPT_URL,
    schedulesBackups: options.schedulesBackups ?? true,
    copyLedger: (from, to) => copyApart(ports, from, to, closing),
    closing,
    demand(permission, occasion) {
      const started = gate();
      if (!started) throw new Error('A permission was demanded before the station opened');
      started.demand(permission, occasion);
    },
    changed,
    onChanged: (topic, listener) => topics.on(topic, listener),
    send,
    repeat: (name, firstDelayMs, run) =>
      startRoutine(ports.clock, closing, firstDelayMs, async () => {
        try {
          return await run();
        } catch (error) {
          log.error('routine failed', error, { name });
          return MINUTE_MS;
        }
      }),
  };
}
