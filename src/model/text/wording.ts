/** 62763 as "62,763". `toLocaleString` would load the locale data, which slows the start. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** A value in quotation marks, short enough to sit inside a message. */
export function quoted(value: string): string {
  const characters = [...value.slice(0, 140)];
  return `"${characters.length > 60 ? `${characters.slice(0, 59).join('')}…` : value}"`;
}

/** A stored UTC time as the local date and minute. */
export function localTime(iso: string): string {
  const time = new Date(iso);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

/** "a, b, c and 4 more". */
export function listed(names: readonly string[], most: number, separator = ', '): string {
  const rest = names.length - most;
  return rest > 0 ? `${names.slice(0, most).join(separator)} and ${grouped(rest)} more` : names.join(separator);
}
