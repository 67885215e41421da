import { execFileSync } from 'node:child_process';
import { ringUpThree, watchShift } from './counter.ts';
import { Dice } from './names.ts';
import { serve, startStripe } from './served.ts';
import type { Shop } from './shops.ts';
import { percentile, rounded } from './timings.ts';

const SALES = 5000;
const SALES_A_READING = 100;
/** What the window asks again after a sale. */
const REDRAW = ['cart.get', 'attention.list', 'payments.get', 'shifts.get'];

function residentMb(pid: number) {
  const ask = (program: string, ...args: string[]) => Number(execFileSync(program, args));
  const bytes =
    process.platform === 'win32'
      ? ask('powershell', '-NoProfile', '-Command', `(Get-Process -Id ${pid}).WorkingSet64`)
      : ask('ps', '-o', 'rss=', '-p', String(pid)) * 1024;
  return rounded(bytes / 1e6);
}

export async function measureMemory({ large }: Record<string, Shop>) {
  await using stripe = await startStripe(large);
  await using served = await serve(large, stripe);
  const { call, pid } = served;
  await call('cart.clear');
  const expectShift = await watchShift(call);
  const dice = new Dice(6);
  const readings = [residentMb(pid)];
  let cash = 0;
  for (let sale = 1; sale <= SALES; sale++) {
    const bill = await ringUpThree(call, large, dice);
    await call('cart.payCash', bill);
    await Promise.all(REDRAW.map((name) => call(name)));
    cash += bill.due;
    if (sale % SALES_A_READING === 0) readings.push(residentMb(pid));
  }
  await expectShift(SALES, cash);
  const thousand = (nth: number) => percentile(readings.slice(nth * 10 - 9, nth * 10 + 1), 0.5);
  return {
    figures: { mainMemoryMb: readings.at(-1) },
    details: { lastThousandOverThirdMb: rounded(thousand(5) - thousand(3)), readings },
  };
}
