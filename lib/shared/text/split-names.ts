/** Reads a list of names that a person has typed. Throws if it is written in another way, such as JSON. */
export function splitNames(text: string): string[] {
  const names = text.trim() ? text.split(',').map((name) => name.trim()) : [];
  if (names.some((name) => !/^[^\s"'[\];]+$/.test(name)))
    throw new Error('Give names with commas between them, such as name,email.');
  return names;
}
