/** A command as a POSIX shell would take it back. */
export function commandLine(args: readonly string[]): string {
  const quote = (word: string): string =>
    /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['tandemline', ...args].map(quote).join(' ');
}
