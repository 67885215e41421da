export { ActionArea, useAction } from './action.tsx';
export { Barcode, loadBarcodes } from './barcode.tsx';
export { ActionButton, Button, LinkButton } from './button.tsx';
export { CopyField } from './copy-field.tsx';
export { ConfirmButton, Dialog, DialogButton, useCloseDialog } from './dialog.tsx';
export {
  Check,
  Chips,
  SearchField,
  Select,
  TextArea,
  TextField,
  type TextFieldProps,
  useFields,
} from './fields.tsx';
export { Form } from './form.tsx';
export { keepInView } from './keep-in-view.ts';
export { AmountField, Keypad, keyedInto } from './keypad.tsx';
export { isTextField, useKey } from './keys.ts';
export { OpenEntry, Page, Row, Section } from './layout.tsx';
export { PagedList } from './paged-list.tsx';
export { QrCode, loadQrCodes } from './qr-code.tsx';
export { goTo, hrefOf, useRoute } from './route.ts';
export { saveFile } from './save-file.ts';
export { type Scan, useScan, withdrawKeysInFlight } from './scans.ts';
export { Badge, Empty, Loaded, Notice, type Tone } from './states.tsx';
export { createStore, useStore } from './store.ts';
export { Toast, tell } from './toast.tsx';
