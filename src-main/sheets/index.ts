export { protect, protectCode } from './apostrophe.ts';
export { DATE_ORDERS, readDates } from './dates.ts';
export { CODE_PAGES } from './encoding.ts';
export { LIMITS, checkFileSize } from './limits.ts';
export { DECIMAL_MARKS, type DecimalMark, readAmounts, readQuantities } from './numbers.ts';
export { type ReadOptions, readSheet } from './read.ts';
export {
  type Cell,
  type ColumnReader,
  type Reading,
  type Row,
  type Sheet,
  overflows,
  quoted,
  textAt,
} from './sheet.ts';
export { codeAt, yesNoAt } from './words.ts';
export { writeCsv } from './write.ts';
