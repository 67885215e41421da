const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}ー]\p{M}*/gu;
// Only the marks that people leave out when typing, and the unseen one that follows an emoji.
// Vowel signs of other scripts are letters.
const ACCENTS = /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]|\p{Variation_Selector}/gu;
const PLAIN = /^[ -~]*$/;
const PLAIN_FORMS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
};

/** Lower case, without accents or punctuation: words apart by single spaces. */
export function foldText(text: string): string {
  // The same answer several times sooner, which counts in an import.
  if (PLAIN.test(text))
    return text
      .toLowerCase()
      .replaceAll("'", '')
      .replace(/[^a-z\d]+/g, ' ')
      .trim();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .normalize('NFC')
    .replace(/[ßæœøđðłþıς]/gu, (letter) => PLAIN_FORMS[letter] ?? letter)
    .replace(/['’]/gu, '')
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, ' ')
    .trim();
}

/** What a name is compared by. One that is all symbols would fold to nothing, so it stays as it is. */
export function nameKey(name: string): string {
  return foldText(name) || name;
}

/** Scripts without spaces get a token per character, so that any run of them can be found. */
function tokensOf(folded: string): string {
  if (PLAIN.test(folded)) return folded;
  return folded.replace(UNSPACED, ' $& ').replace(/ +/g, ' ').trim();
}

/** What a full-text index stores for these parts. */
export function indexText(parts: readonly string[]): string {
  return tokensOf(foldText(parts.join(' ')));
}

/** An FTS5 query for rows that have every typed word as a prefix, or null if none was typed. */
export function matchQuery(typed: string): string | null {
  const folded = foldText(typed);
  if (folded === '') return null;
  // Folding leaves no quotes, so a word cannot leave its phrase and become query syntax.
  return folded
    .split(' ')
    .map((word) => `"${tokensOf(word)}"*`)
    .join(' ');
}
