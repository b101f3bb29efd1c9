export function nounFor(count: number, one: string, many = `${one}s`): string {
  return count === 1 ? one : many;
}

export function counted(count: number, noun: string): string {
  return `${count} ${nounFor(count, noun)}`;
}
