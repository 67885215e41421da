import { join } from 'node:path';
import { Refusal, systemCodeOf } from '../../base/refusal.ts';
import { Host, defaultHome, memorySecrets, systemPorts } from '../../station/index.ts';
import { serveInBrowser } from '../browser/server.ts';
import { keepHeapSmall } from '../heap.ts';
import { hubAddress } from './hub-commands.ts';
import { untilStopped } from './lifetime.ts';

export interface ServeOptions {
  readonly port: number;
  readonly data?: string;
  readonly practice?: boolean;
  readonly stripeUrl?: string;
}

function explainPort(error: unknown, port: number): never {
  const code = systemCodeOf(error);
  const isListening = error instanceof Error && 'syscall' in error && error.syscall === 'listen';
  if (!isListening) throw error;
  const why = code === 'EADDRINUSE' ? 'is already in use' : 'cannot be opened';
  throw new Refusal('bad_port', `Port ${port} ${why}. Choose another, or use --port 0.`);
}

export async function serve({ port, data, practice, stripeUrl }: ServeOptions): Promise<void> {
  const stopped = untilStopped();
  const secrets = memorySecrets({
    'stripe-key': process.env['HOLDFAST_STRIPE_KEY']?.trim(),
    'webhook-secret': process.env['HOLDFAST_WEBHOOK_SECRET']?.trim(),
    'smtp-password': process.env['HOLDFAST_SMTP_PASSWORD'],
    'booking-secret': process.env['HOLDFAST_BOOKING_SECRET']?.trim(),
  });
  const shell = await serveInBrowser(port, () =>
    Host.open({
      home: defaultHome(),
      folder: data,
      practice,
      stripeUrl,
      hubAddress: hubAddress(),
      pageFolder: join(import.meta.dirname, '../renderer'),
      ports: systemPorts({ secrets }),
    }),
  ).catch((error: unknown) => explainPort(error, port));
  keepHeapSmall();
  console.log(shell.url);
  console.error('Holdfast is running. Open that address in a browser; Ctrl+C stops it.');
  await stopped;
  await shell.close();
}

export async function simulate({ port }: { readonly port: number }): Promise<void> {
  const stopped = untilStopped();
  const { createSimulator } = await import('../../simulator/index.ts');
  const simulator = createSimulator();
  console.log(await simulator.listen(port).catch((error: unknown) => explainPort(error, port)));
  console.error('The simulator is running, and takes any sk_test_ key. Ctrl+C stops it.');
  await stopped;
  await simulator.close();
}
