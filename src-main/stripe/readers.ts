import type Stripe from 'stripe';
import type { StripeConnection } from './connection.ts';
import { PAGE_SIZE, eachOf, idOf } from './paging.ts';
import { defineRequest } from './request.ts';
import { idWithPrefix } from './validators.ts';

export interface Reader {
  readonly id: string;
  readonly label: string;
  readonly locationId: string | null;
  readonly model: string;
  /** Stripe's guess, minutes old. Never a reason to refuse a sale. */
  readonly seemsOnline: boolean;
  /** One of Stripe's test-mode readers, which has no hardware to tap a card on. */
  readonly isVirtual: boolean;
}

export const readerId = { id: idWithPrefix('tmr') };

const registerRequest = defineRequest<Stripe.Terminal.ReaderCreateParams, Stripe.Terminal.Reader>({
  name: 'register reader',
  required: ['registration_code', 'location', 'label'],
  validators: { location: idWithPrefix('tml') },
  send: (stripe, params, options) => stripe.v1.terminal.readers.create(params, options),
});

export const listReadersRequest = defineRequest<
  Stripe.Terminal.ReaderListParams,
  Stripe.ApiList<Stripe.Terminal.Reader>
>({
  name: 'list readers',
  defaults: { limit: PAGE_SIZE },
  send: (stripe, params, options) => stripe.v1.terminal.readers.list(params, options),
});

const renameRequest = defineRequest<{ id: string; label: string }, unknown>({
  name: 'rename reader',
  required: ['id', 'label'],
  validators: readerId,
  send: (stripe, { id, ...params }, options) =>
    stripe.v1.terminal.readers.update(id, params, options),
});

const removeRequest = defineRequest<{ id: string }, unknown>({
  name: 'remove reader',
  required: ['id'],
  validators: readerId,
  send: (stripe, { id }, options) => stripe.v1.terminal.readers.del(id, undefined, options),
});

export const connectionTokenRequest = defineRequest<
  Stripe.Terminal.ConnectionTokenCreateParams,
  Stripe.Terminal.ConnectionToken
>({
  name: 'create connection token',
  validators: { location: idWithPrefix('tml') },
  send: (stripe, params, options) => stripe.v1.terminal.connectionTokens.create(params, options),
});

const presentRequest = defineRequest<{ id: string; card_present: { number: string } }, unknown>({
  name: 'present test card',
  required: ['id', 'card_present'],
  validators: readerId,
  send: (stripe, { id, ...params }, options) =>
    stripe.v1.testHelpers.terminal.readers.presentPaymentMethod(
      id,
      { ...params, type: 'card_present' },
      options,
    ),
});

export const TEST_CARD_NUMBERS = { approved: '4242424242424242', declined: '4000000000009995' };

/** Taps a card on a virtual reader that is driven through Stripe's servers. */
export async function presentTestCard(
  connection: StripeConnection,
  id: string,
  card: keyof typeof TEST_CARD_NUMBERS,
): Promise<void> {
  await connection.send(presentRequest, { id, card_present: { number: TEST_CARD_NUMBERS[card] } });
}

function modelOf(deviceType: string): string {
  if (deviceType.includes('wisepos_e')) return 'WisePOS E';
  const [, maker, model] = /(stripe|verifone)_([a-z]\d+p?)/i.exec(deviceType) ?? [];
  if (!model) return 'Card reader';
  return `${maker === 'stripe' ? 'Stripe Reader' : 'Verifone'} ${model.toUpperCase()}`;
}

function readerOf(reader: Stripe.Terminal.Reader): Reader {
  return {
    id: reader.id,
    label: reader.label,
    locationId: idOf(reader.location),
    model: modelOf(reader.device_type),
    seemsOnline: reader.status === 'online',
    isVirtual: reader.device_type.startsWith('simulated_'),
  };
}

export async function registerReader(
  connection: StripeConnection,
  { code, label, locationId }: { code: string; label: string; locationId: string },
): Promise<Reader> {
  return readerOf(
    await connection.send(registerRequest, {
      registration_code: code,
      label,
      location: locationId,
    }),
  );
}

export function listReaders(connection: StripeConnection): Promise<Reader[]> {
  return Array.fromAsync(eachOf(connection, listReadersRequest, {}), readerOf);
}

export async function renameReader(
  connection: StripeConnection,
  id: string,
  label: string,
): Promise<void> {
  await connection.send(renameRequest, { id, label });
}

export async function removeReader(connection: StripeConnection, id: string): Promise<void> {
  await connection.send(removeRequest, { id });
}

/** Good for one use, and only for the readers of this location. */
export async function createConnectionToken(
  connection: StripeConnection,
  locationId: string,
): Promise<string> {
  return (await connection.send(connectionTokenRequest, { location: locationId })).secret;
}
