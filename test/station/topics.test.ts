import { expect, test } from 'vitest';
import { Topics } from '../../src-main/station/topics.ts';
import { drain } from '../support/clock.ts';

test('a change and all that follows from it are announced together, once', async () => {
  const announced = [];
  const topics = new Topics(new AbortController().signal, console, (all) => announced.push(all));
  topics.on('cart', () => topics.changed(['payments', 'attention']));
  topics.on('payments', () => topics.changed(['attention']));

  topics.changed(['cart']);
  await drain();
  topics.changed(['shop']);
  await drain();

  expect(announced).toEqual([['cart', 'payments', 'attention'], ['shop']]);
});
