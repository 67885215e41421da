import { createControls } from './controls.ts';
import { ApiError } from './errors.ts';
import { Runtime } from './runtime.ts';
import { serveApi } from './serve-api.ts';
import { serveControls } from './serve-controls.ts';
import { serveTerminal } from './serve-terminal.ts';
import { errorReply, json, type Handler } from './transport/exchange.ts';
import { listen, type Listener } from './transport/http.ts';
import { inProcessFetch } from './transport/in-process.ts';
import type { Simulator, SimulatorOptions } from './types.ts';

export { TEST_CARDS } from './payments/cards.ts';
export { createTerminalSdk } from './terminal-sdk.ts';
export type * from './terminal-types.ts';
export type * from './types.ts';

/** A local Stripe and its card readers. Throws if `stateFile` holds something it cannot read. */
export function createSimulator(options: SimulatorOptions = {}): Simulator {
  const runtime = new Runtime(options);
  const controls = createControls(runtime);
  const listeners: Listener[] = [];

  const handle: Handler = async (request) => {
    if (runtime.room.closed) return 'dropped';
    try {
      if (request.path.startsWith('/v1/')) return await serveApi(runtime, request);
      if (request.path.startsWith('/_sim/')) return await serveControls(runtime, controls, request);
      return await serveTerminal(runtime, request);
    } catch (error) {
      if (error instanceof ApiError) return errorReply(error);
      // Labelled, so that a defect here is not mistaken for an injected fault.
      const message = `Simulator defect: ${String(error)}`;
      return json(500, { error: { type: 'api_error', message } });
    }
  };

  return {
    ...controls,
    fetch: inProcessFetch(handle),
    async listen(port) {
      const listener = await listen(port, handle);
      listeners.push(listener);
      return listener.url;
    },
    async close() {
      if (!runtime.room.closed) runtime.world.save();
      runtime.room.close();
      await Promise.all(listeners.splice(0).map((listener) => listener.close()));
    },
  };
}
