export { EXPORTS, type ExportKind } from '../features/exports/index.ts';
export type {
  FileDialogs,
  Ports,
  SecretName,
  SecretProtection,
  SecretStore,
} from '../features/ports.ts';
export {
  type Choices,
  type ImportKind,
  type Question,
  type RowReport,
  choicesShape,
  importKind,
} from '../features/import/index.ts';
export type { Answer, Bridge, Push } from './api.ts';
export { backUpShop } from './back-up.ts';
export type { Access } from './display-access.ts';
export { defaultFolder, defaultHome, modeOfFolder } from './home.ts';
export { Host, type HostOptions } from './host.ts';
export { HubAdmin, syncFolder } from './hub-commands.ts';
export { type RejoinAs, needsWayBack } from '../features/hub/index.ts';
export type { HubRegister } from '../hub/index.ts';
export { type ImportResult, importFile } from './import-file.ts';
export { openLog } from './log-file.ts';
export { rejoinFolder } from './rejoin.ts';
export { resetPinInFolder } from './reset-pin.ts';
export { restoreShop } from './restore.ts';
export { exportCsv, verifyShop } from './read-only.ts';
export { memorySecrets, systemPorts } from './system-ports.ts';
