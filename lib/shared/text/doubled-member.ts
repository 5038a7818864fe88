/** A string, or a mark of structure. Numbers and the like hold neither, so they can be passed over. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]/g;

interface Level {
  /** The member or index that is being read. */
  key: string | number;
  /** Where in the text each member was first named. */
  offsets?: Map<string, number>;
}

export interface DoubledMember {
  /** Of the object that has it. */
  path: (string | number)[];
  name: string;
  lines: [first: number, second: number];
}

/** The first member that one object has twice, of which `JSON.parse` silently keeps the last. `json` must be valid. */
export function findDoubledMember(json: string): DoubledMember | undefined {
  const lineAt = (offset: number) => json.slice(0, offset).split(/\r\n?|\n/).length;
  const levels: Level[] = [];
  let previous = { token: '', offset: 0 };
  for (const { 0: token, index: offset } of json.matchAll(TOKEN)) {
    const level = levels.at(-1);
    if (token === '{') levels.push({ key: '', offsets: new Map() });
    else if (token === '[') levels.push({ key: 0 });
    else if (token === '}' || token === ']') levels.pop();
    else if (token === ',' && typeof level?.key === 'number') level.key++;
    else if (token === ':' && level?.offsets) {
      const name: string = JSON.parse(previous.token);
      const first = level.offsets.get(name);
      if (first !== undefined)
        return {
          path: levels.slice(0, -1).map(({ key }) => key),
          name,
          lines: [lineAt(first), lineAt(previous.offset)],
        };
      level.offsets.set(name, previous.offset);
      level.key = name;
    }
    previous = { token, offset };
  }
  return undefined;
}
