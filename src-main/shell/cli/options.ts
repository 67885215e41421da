import { InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';

function parsePort(given: string): number {
  if (/^\d{1,5}$/.test(given) && Number(given) <= 65_535) return Number(given);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

/** An empty path is most often a shell variable that was never set. */
export function parsePath(given: string): string {
  if (given.trim() === '') throw new InvalidArgumentError('The path is empty.');
  return given;
}

export function parseDay(given: string): string {
  if (z.iso.date().safeParse(given).success && /^2[01]/.test(given)) return given;
  throw new InvalidArgumentError('A day is written 2027-03-31, from the year 2000 on.');
}

export function parseLetter(given: string): string {
  if (/^[A-Z]{1,2}$/i.test(given)) return given.toUpperCase();
  throw new InvalidArgumentError('A register is named by its letter, such as B.');
}

export function portOption(fallback: number): Option {
  return new Option('--port <n>', 'the port on 127.0.0.1; 0 picks a free one')
    .argParser(parsePort)
    .default(fallback);
}

export function dataOption(): Option {
  return new Option('--data <dir>', "the shop's folder (default: the shop opened last)").argParser(
    parsePath,
  );
}
