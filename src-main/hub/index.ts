export { MAX_ADDRESS_LENGTH, type Protection, readAddress } from './address.ts';
export { type Admission, admitRegister, describeHub, prepareHub } from './administration.ts';
export {
  type Cursor,
  type HubChain,
  type HubDescription,
  type HubRegister,
  type HubShop,
  forTheHub,
  fromTheHub,
} from './calls.ts';
export { HubConnection } from './connection.ts';
export { MAX_BATCH } from './event-functions.ts';
