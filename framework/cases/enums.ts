/** A TypeScript enum, or an object of constants. */
export type EnumLike = Readonly<Record<string, string | number>>;

/** The members in the order declared, without the entries that map a numeric member back to its name. */
export function membersOf(type: EnumLike): [name: string, value: string | number][] {
  return Object.entries(type).filter(([key, value]) => {
    const reversed = type[value];
    return !(typeof value === 'string' && typeof reversed === 'number' && String(reversed) === key);
  });
}
