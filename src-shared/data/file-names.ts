/** What comes with data in a folder, and is none. */
const NOT_DATA =
  /(?:^|\/)(?:\.[^./]|__MACOSX\/|~\$)|(?:^|\/)(?:readme|licen[cs]e|copying|citation|thumbs\.db)[^/]*$|\.(?:md|pdf|png|jpe?g|svg|py|ipynb|jl|m|html|tex)$/i;

/** Of a path within a folder or an archive. */
export function mayBeData(path: string): boolean {
  return !NOT_DATA.test(path);
}

/** run2 comes before run10, on every machine. */
export function inNaturalOrder(a: string, b: string): number {
  const [first, second] = [a, b].map((name) =>
    name.replace(/\d+/g, (digits) => digits.padStart(20, '0')),
  );
  return first < second ? -1 : Number(first > second);
}

/** A file in an archive is named as in `runs.zip: XZ.csv`. */
export function baseName(path: string): string {
  return path.replace(/^.*(?:[/\\]|: )/, '');
}

export function fileStem(path: string): string {
  return baseName(path).replace(/(?:\.[a-z][a-z\d]{0,4})?(?:\.gz)?$/i, '');
}

export function nameOfFiles([first, ...others]: readonly string[]): string {
  return others.length === 0 ? first : `${first} and ${others.length} more`;
}

export function isModelFileName(name: string): boolean {
  return /\.toml$/i.test(name);
}
