import { setImmediate as nextTurn } from 'node:timers/promises';
import { MINUTE_MS, pause } from '../../base/clock.ts';
import { Refusal } from '../../base/refusal.ts';
import { type Db, ledgerPath, openForReading } from '../../ledger/index.ts';
import type { Context } from '../feature.ts';
import { type ExportOptions, csvOf, fileNameOf } from './csv.ts';
import type { ExportKind } from './tables.ts';

const MAX_OPEN = 4;
const CHARACTERS_A_READ = 1 << 18;

interface Download {
  readonly snapshot: Db;
  readonly pieces: AsyncGenerator<string>;
  /** Aborts when it is read again, or closed. */
  waiting: AbortController;
}

function stopped(): Refusal {
  return new Refusal('not_found', 'The export was stopped before its end. Start it again.');
}

/** Exports on their way to a window. Each reads a snapshot, so sales made meanwhile cannot tear it. */
export class Downloads {
  readonly #context: Context;
  readonly #open = new Map<string, Download>();

  constructor(context: Context) {
    this.#context = context;
    context.closing.addEventListener('abort', () => {
      for (const id of this.#open.keys()) void this.close(id);
    });
  }

  async open(kind: ExportKind, options: ExportOptions): Promise<{ id: string; fileName: string }> {
    const { db, folder, ledger, ports, closing } = this.#context;
    const nowMs = ports.clock.now();
    const fileName = await fileNameOf(db, kind, nowMs, options);
    if (closing.aborted) throw stopped();
    if (this.#open.size >= MAX_OPEN)
      throw new Refusal('busy', 'Several exports are under way. Wait for one to finish.');
    const snapshot = openForReading(ledgerPath(folder), ledger.schema.migrations);
    const pieces = csvOf(snapshot, kind, nowMs, { ...options, forExcel: true });
    const id = ledger.newId();
    this.#open.set(id, { snapshot, pieces, waiting: new AbortController() });
    this.#closeIfAbandoned(id);
    return { id, fileName };
  }

  async read(id: string): Promise<{ text: string; isLast: boolean }> {
    this.#require(id).waiting.abort();
    let text = '';
    try {
      while (text.length < CHARACTERS_A_READ) {
        const piece = await this.#require(id).pieces.next();
        // One that is closed ends early, and must not pass for a whole file.
        this.#require(id);
        if (piece.done) {
          await this.close(id);
          return { text, isLast: true };
        }
        text += piece.value;
        await nextTurn();
      }
    } catch (error) {
      await this.close(id);
      throw error;
    }
    this.#closeIfAbandoned(id);
    return { text, isLast: false };
  }

  async close(id: string): Promise<void> {
    const download = this.#open.get(id);
    if (!download) return;
    this.#open.delete(id);
    download.waiting.abort();
    await download.pieces.return(undefined);
    download.snapshot.close();
  }

  #require(id: string): Download {
    const download = this.#open.get(id);
    if (!download) throw stopped();
    return download;
  }

  /** An open snapshot keeps the write-ahead log from being emptied, erased details included. */
  #closeIfAbandoned(id: string): void {
    const { signal } = (this.#require(id).waiting = new AbortController());
    void pause(this.#context.ports.clock, MINUTE_MS, signal).then(() =>
      signal.aborted ? undefined : this.close(id),
    );
  }
}
