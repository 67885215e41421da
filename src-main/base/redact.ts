// A key need not start a word: escaping glues it to the letter of a \n or a %20.
const SECRETS =
  /(?:[srp]k_(?:test|live)_|whsec_|pst_)[\w*]*|\b\w+_secret_\w+|postgres(?:ql)?:\/\/\S+/g;

/** How messages show what an address looks like. */
const EXAMPLE = /^postgres:\/\/user:password@host:5432\/database\.?$/;

/** Takes keys, signing secrets, connection tokens, client secrets and hub addresses out of a text. */
export function redactSecrets(text: string): string {
  return text.replace(SECRETS, (found) => (EXAMPLE.test(found) ? found : '[secret]'));
}
