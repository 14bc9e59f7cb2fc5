const HIDDEN = '…';
const IN_ADDRESS = [/(:\/+[^:/@\s]*):[^\n]*@/g, /((?:^|[\s/"])[\w.-]+):(?![\w:]*\/)[^\s@]+@(?=[\w.[\]-]*[/:])/g];
const AS_OPTION = /([?&;](?:password|passwd|pwd)=)[^&;\s]*/gi;
const SETS_PASSWORD = /\bidentified\b|password\b/i;
const LITERAL = /'((?:[^'\\]|\\[\s\S]|'')*)(?:'|$)|"((?:[^"\\]|\\[\s\S]|"")*)(?:"|$)/g;

/** Also for what is only meant to be an address, and so is taken for a file's name. */
export function withoutPasswords(text: string): string {
  return IN_ADDRESS.reduce((left, form) => left.replace(form, '$1@'), text).replace(AS_OPTION, `$1${HIDDEN}`);
}

export function mentionsPassword(statement: string): boolean {
  return SETS_PASSWORD.test(statement);
}

/** A statement without the texts that follow its first mention of a password. */
export function withoutSqlPasswords(statement: string): string {
  const start = statement.search(SETS_PASSWORD);
  if (start < 0) return statement;
  return statement.replace(LITERAL, (literal, _single, _double, at: number) => (at > start ? `'${HIDDEN}'` : literal));
}
