import type { WithAccount } from '../account/index.ts';
import type { WithAttention } from '../attention/index.ts';
import type { Context } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';
import type { WithReaders } from '../readers/index.ts';
import type { WithCheckout } from '../sales/index.ts';
import type { Channels } from './channels.ts';

export type Given = Context & WithAttention & WithHub & WithAccount & WithCheckout & WithReaders;
export type Needs = Given & { readonly payments: Channels };
