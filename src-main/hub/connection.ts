import type { Client } from 'pg';
import { type Clock, SECOND_MS } from '../base/clock.ts';
import { Refusal } from '../base/refusal.ts';
import { type HubAddress, readAddress } from './address.ts';
import type { HubCalls } from './calls.ts';
import { explainFailure } from './failures.ts';

const CONNECT_PATIENCE_MS = 10 * SECOND_MS;
const CALL_PATIENCE_MS = 30 * SECOND_MS;

/** One connection to the hub. Every failure is a refusal that names its cause. */
export class HubConnection {
  readonly address: HubAddress;
  readonly #client: Client;
  readonly #clock: Clock;
  readonly #ended = new AbortController();
  #last: Promise<unknown> = Promise.resolve();

  /** The connection ends when `closing` aborts. */
  static async open(text: string, clock: Clock, closing?: AbortSignal): Promise<HubConnection> {
    const address = readAddress(text);
    const { Client } = await import('pg');
    const client = new Client({
      ...address.config,
      application_name: 'holdfast',
      client_encoding: 'UTF8',
      keepAlive: true,
      enableChannelBinding: true,
    });
    const connection = new HubConnection(address, client, clock);
    closing?.addEventListener('abort', () => connection.close(), { signal: connection.ended });
    if (closing?.aborted) connection.close();
    await connection
      .#within(CONNECT_PATIENCE_MS, () => client.connect())
      .catch((error: unknown) => {
        connection.close();
        throw error;
      });
    return connection;
  }

  private constructor(address: HubAddress, client: Client, clock: Clock) {
    this.address = address;
    this.#client = client;
    this.#clock = clock;
    client.on('error', (error) => this.#end(error));
  }

  get ended(): AbortSignal {
    return this.#ended.signal;
  }

  /**
   * Calls one of the hub's functions, as a simple query. With bound parameters the server would run
   * it and then wait for one more message before committing, so a station that died at that moment
   * would keep its locks. Base64 cannot end the literal, whatever the input holds.
   */
  async call<Name extends keyof HubCalls>(
    name: Name,
    input: Parameters<HubCalls[Name]>[0],
  ): Promise<ReturnType<HubCalls[Name]>> {
    const encoded = Buffer.from(JSON.stringify(input)).toString('base64');
    const [row] = await this.query<{ answer: ReturnType<HubCalls[Name]> }>(
      `SELECT holdfast.${name}(convert_from(decode('${encoded}', 'base64'), 'UTF8')::jsonb) AS answer`,
    );
    if (!row) throw new Error(`The hub did not answer ${name}`);
    const code = (row.answer as { failedWith?: string } | null)?.failedWith;
    if (code) throw explainFailure(Object.assign(new Error(name), { code }), this.address);
    return row.answer;
  }

  /** Statements run one at a time, in the order they were asked for. */
  query<Row extends object>(sql: string): Promise<Row[]> {
    const answer = this.#last.then(() =>
      this.#within(CALL_PATIENCE_MS, async () => (await this.#client.query<Row>(sql)).rows),
    );
    this.#last = answer.catch(() => null);
    return answer;
  }

  /** Tells of pushes by other stations. A notice can be lost, so it only hastens the next poll. */
  async listen(onPush: (station: string) => void): Promise<void> {
    this.#client.on('notification', ({ payload }) => onPush(payload ?? ''));
    await this.query('LISTEN holdfast');
  }

  close(): void {
    this.#end(new Error('Closed'));
  }

  #end(cause: unknown): void {
    if (this.ended.aborted) return;
    this.#ended.abort(cause);
    // A polite goodbye would wait for ever on a dead line.
    this.#client.connection.stream.destroy();
  }

  async #within<T>(patienceMs: number, work: () => Promise<T>): Promise<T> {
    const { promise, resolve, reject } = Promise.withResolvers<T>();
    const giveUp = (): void => reject(this.ended.reason);
    const cancel = this.#clock.after(patienceMs, () => {
      const message = `The hub at ${this.address.label} does not answer. Check the address and the network.`;
      this.#end(new Refusal('hub_silent', message, { passing: true }));
    });
    this.ended.addEventListener('abort', giveUp);
    if (this.ended.aborted) giveUp();
    else work().then(resolve, reject);
    try {
      return await promise;
    } catch (error) {
      throw explainFailure(error, this.address);
    } finally {
      cancel();
      this.ended.removeEventListener('abort', giveUp);
    }
  }
}
