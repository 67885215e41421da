import { RACE_MOVES } from './race-moves.ts';
import { SHOP_MOVES } from './shop-moves.ts';

/** Safeguards that can be taken out of the hub, each with the moves that need it. */
export const HUB_SABOTAGE = {
  /** Every register that asks for a claim is given it. */
  claims: {
    moves: RACE_MOVES,
    due: { races: 10 },
    atHub: (hub) => hub.rewrite('claim', 'letter <> own', 'false'),
  },
  /** The hub keeps the details of people who have been erased. */
  erasure: {
    moves: SHOP_MOVES.filter(({ name }) => /^(register|erase) a guest/.test(name)),
    due: { erasures: 1 },
    atHub: (hub) =>
      hub.rewrite('push', 'DELETE FROM personal_details WHERE subject = sent.subject;', ''),
  },
};
